#include "host/analyses/schedule/table/exposure.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <memory>
#include <utility>

#include "host/core/limits.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::analyses::schedule::table {
namespace {

/// By task and replica, for one word of scenarios.
using Lost = std::vector<std::array<std::uint64_t, limits::replicas>>;

Lost lost_replicas(const Problem& problem, const Design& design, const std::vector<const Wires*>& wires,
                   std::size_t word) {
  const Graph& graph = problem.request.graph;
  Lost lost(design.hosts.size());
  for (bool again = true; std::exchange(again, false);) {
    for (const int task : graph.order) {
      Lost::value_type own{};
      for (std::size_t i = 0; i < design.hosts[task].size(); ++i)
        own[i] = problem.scenarios.dead[design.hosts[task][i]][word];
      for (const int edge : graph.in.of(task)) {
        Lost::value_type missing;
        missing.fill(~std::uint64_t{0});
        for (const Wires::Copy& copy : wires[edge]->copies)
          missing[copy.target] &= lost[problem.model().edges[edge].from][copy.source] | copy.cut[word];
        for (std::size_t i = 0; i < design.hosts[task].size(); ++i) own[i] |= missing[i];
      }
      again = again || (graph.cyclic && own != lost[task]);
      lost[task] = own;
    }
  }
  return lost;
}

/// Per unit of time: that transient faults take what a scenario has left of a task.
class Transients {
 public:
  Transients(const Problem& problem, const Design& design, const std::vector<const Wires*>& wires)
      : problem_(problem), design_(design), hazards_(design.hosts.size()) {
    const Model& model = problem.model();
    for (std::size_t task = 0; task < hazards_.size(); ++task) {
      for (std::size_t i = 0; i < design.hosts[task].size(); ++i)
        hazards_[task][i] = problem.wcet(task, design.hosts[task][i]) *
                            model.processors[design.hosts[task][i]].failure_rate.value_or(0).value();
    }
    // A replica with a sole copy also fails with what that copy comes from.
    for (const int task : problem.request.graph.order) {
      for (const int edge : problem.request.graph.in.of(task)) {
        std::array<double, limits::replicas> missing{};
        missing.fill(1);
        for (const Wires::Copy& copy : wires[edge]->copies)
          missing[copy.target] *= copy.hazard + hazards_[model.edges[edge].from][copy.source];
        for (std::size_t i = 0; i < design.hosts[task].size(); ++i)
          hazards_[task][i] = std::min(hazards_[task][i] + missing[i], 1.0);
      }
    }
  }

  [[nodiscard]] double rate(const Lost& lost, unsigned bit) const {
    double sum = 0;
    for (std::size_t task = 0; task < hazards_.size(); ++task) {
      if (!problem_.rules[task].counts) continue;
      double all = 1;
      for (std::size_t i = 0; i < design_.hosts[task].size(); ++i)
        all *= (lost[task][i] >> bit & 1U) != 0 ? 1 : hazards_[task][i];
      sum += all / problem_.rates.period[task];
    }
    return sum;
  }

 private:
  const Problem& problem_;
  const Design& design_;
  std::vector<std::array<double, limits::replicas>> hazards_;
};

/// Per unit of time: the undetected faults of the processors, and their busy time.
std::pair<double, double> undetected_and_load(const Problem& problem, const Design& design) {
  const Model& model = problem.model();
  std::vector<bool> used(model.processors.size());
  double undetected = 0;
  double load = 0;
  for (std::size_t task = 0; task < design.hosts.size(); ++task) {
    for (const int host : design.hosts[task]) {
      const Processor& processor = model.processors[host];
      const double share = problem.wcet(task, host) / problem.rates.period[task];
      load += share;
      if (!problem.related[task]) continue;
      undetected +=
          (1 - processor.coverage) * (share * processor.failure_rate.value_or(0).value() +
                                      (used[host] ? 0 : processor.permanent_rate.value_or(0).value()));
      used[host] = true;
    }
  }
  return {undetected, load};
}

}  // namespace

Exposure exposure_of(const Problem& problem, const Design& design, const std::vector<const Wires*>& wires) {
  const Model& model = problem.model();
  const Scenarios& scenarios = problem.scenarios;
  const std::optional<GoalKind> kind = problem.request.figure;
  const bool hourly = kind == GoalKind::failure_per_hour;
  Exposure exposure;
  for (const Wires* own : wires) exposure.breaches += own->unserved;
  for (std::size_t task = 0; task < design.hosts.size(); ++task) {
    for (const int other : problem.rules[task].apart) {
      for (const int host : design.hosts[task])
        exposure.breaches += 0.5 * static_cast<double>(std::ranges::count(design.hosts[other], host));
    }
  }
  const std::unique_ptr<const Transients> transients =
      kind ? std::make_unique<const Transients>(problem, design, wires) : nullptr;
  double rate = 0;
  for (std::size_t word = 0; word < scenarios.all.size(); ++word) {
    const Lost lost = lost_replicas(problem, design, wires, word);
    std::uint64_t fatal = 0;
    for (std::size_t task = 0; task < lost.size(); ++task) {
      std::uint64_t all = problem.related[task] ? scenarios.all[word] : 0;
      for (std::size_t i = 0; i < design.hosts[task].size(); ++i) all &= lost[task][i];
      fatal |= all;
      // Counting the tasks too shows the way where one move cannot end a breach.
      exposure.breaches += std::popcount(all & scenarios.required[word]) / static_cast<double>(lost.size());
    }
    exposure.breaches += std::popcount(fatal & scenarios.required[word]);
    for (unsigned bit = 0;
         transients && bit < 64 && 64 * word + bit < (hourly ? scenarios.chances.size() : 1); ++bit) {
      const std::size_t i = 64 * word + bit;
      if (i > 0 && (fatal >> bit & 1U) != 0) {
        rate += scenarios.chances[i] / model.mission_time.value_or(1).value();
      } else if (i < scenarios.singles && scenarios.chances[i] > 0) {
        rate += scenarios.chances[i] * (i > 0 ? 0.5 : 1) * transients->rate(lost, bit);
      }
    }
  }
  if (!kind) return exposure;
  const auto [undetected, load] = undetected_and_load(problem, design);
  exposure.figure = hourly
                        ? convert_time(rate + undetected, TimeUnit::h, model.time_unit.value_or(TimeUnit::h))
                    : kind == GoalKind::failure_rate ? rate / std::max(load, 1e-300)
                                                     : rate * problem.rates.hyperperiod;
  return exposure;
}

}  // namespace ninefold::analyses::schedule::table
