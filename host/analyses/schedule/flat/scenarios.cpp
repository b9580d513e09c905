#include "host/analyses/schedule/flat/scenarios.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <map>
#include <numeric>

#include "host/core/limits.hpp"
#include "host/model/parts.hpp"
#include "host/model/rates.hpp"
#include "host/model/unit_conversion.hpp"
#include "kernels/common/numeric.hpp"

namespace ninefold::analyses::schedule::flat {
namespace {

using kernels::ScenarioSet;
using kernels::ScenarioTerms;

constexpr std::size_t most_weighed = 1'000;
constexpr double negligible = 1e-4;

/// Parts by their numbers in `all_parts`, rising.
using Members = std::vector<int>;

/// Each set of `tolerate` parts. One that a common cause takes needs no place of its own: the cause is worse.
std::vector<Members> required_sets(const Request& request, std::size_t parts) {
  const Model& model = request.model;
  std::vector<bool> taken(parts);
  for (const CommonCause& cause : model.common_causes) {
    for (const PlatformPart part : cause.takes)
      taken[part.index + (part.kind == PartKind::link ? model.processors.size() : 0)] = true;
  }
  Members worst;
  for (std::size_t part = 0; part < parts; ++part) {
    if (!taken[part]) worst.push_back(static_cast<int>(part));
  }
  const auto count = static_cast<int>(worst.size());
  const int size = std::min(request.tolerate, count);
  double sets = 1;
  for (int i = 0; i < size; ++i) sets = sets * (count - i) / (i + 1);
  if (sets > limits::fault_sets) {
    throw InputError(
        fmt::format("--tolerate {}: there are {:.6g} sets of that many faults on this platform, and the "
                    "limit is {}; tolerate "
                    "fewer, leave out links, or give --max-failure-per-hour instead",
                    request.tolerate, sets, limits::fault_sets));
  }
  std::vector<Members> all;
  std::vector<bool> chosen(count);
  std::fill_n(chosen.begin(), size, true);
  for (bool more = size > 0; more; more = std::prev_permutation(chosen.begin(), chosen.end())) {
    request.run.context().spend(count);
    Members& set = all.emplace_back();
    for (int i = 0; i < count; ++i) {
      if (chosen[i]) set.push_back(worst[i]);
    }
  }
  return all;
}

/// What faults add to a figure. Per iteration, no part dies and every loss counts once.
class Weights {
 public:
  Weights(const Request& request, const std::vector<PlatformPart>& parts)
      : dies_(parts.size()), struck_(parts.size()) {
    const Model& model = request.model;
    double cycle = 0;
    for (const Task& task : model.tasks)
      cycle += task.wcet.everywhere()
                   .value_or(task.wcet.entries().empty() ? 0 : task.wcet.entries()[0].time)
                   .value();
    if (request.figure == GoalKind::failure_per_hour) {
      cycle = iteration_period(model).value().value();
      cycles_ = model.lost_cycles + 1;
      cycles_an_hour_ = 1 / convert_time(cycle, model.time_unit.value(), TimeUnit::h);
      mission_ = require_permanent_rates(model) ? model.mission_time.value().value() : 0;
      missions_an_hour_ = mission_ > 0 ? 1 / convert_time(mission_, model.time_unit.value(), TimeUnit::h) : 0;
    }
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (mission_ > 0)
        dies_[i] = kernels::failure_of(permanent_rate_of(model, parts[i]).value().value() * mission_);
      struck_[i] = std::min(transient_rate_of(model, parts[i]).value_or(0).value() * cycle, 1.0);
    }
  }

  [[nodiscard]] int cycles() const { return cycles_; }
  [[nodiscard]] bool none_dies() const { return *std::max_element(dies_.begin(), dies_.end()) == 0; }
  [[nodiscard]] double permanent(const Members& set) const { return dead(set) * missions_an_hour_; }
  /// The chance that a set is dead grows with the time to the power of its size.
  [[nodiscard]] double exposure(const Members& set) const {
    return dead(set) / static_cast<double>(set.size() + 1) * cycles_an_hour_;
  }

  [[nodiscard]] double most(const Members& set) const {
    double sum = permanent(set);
    for (unsigned struck = 1; struck < 1U << set.size(); ++struck) {
      double chance = 1;
      for (std::size_t m = 0; m < set.size(); ++m) chance *= (struck >> m & 1U) != 0 ? struck_[set[m]] : 1;
      sum += exposure(without(set, struck)) * std::pow(chance, cycles_);
    }
    return sum;
  }

  static Members without(const Members& set, unsigned left_out) {
    Members rest;
    for (std::size_t m = 0; m < set.size(); ++m) {
      if ((left_out >> m & 1U) == 0) rest.push_back(set[m]);
    }
    return rest;
  }

 private:
  [[nodiscard]] double dead(const Members& set) const {
    double chance = 1;
    for (const int part : set) chance *= dies_[part];
    return chance;
  }

  std::vector<double> dies_;
  std::vector<double> struck_;
  int cycles_ = 1;
  double cycles_an_hour_ = 1;
  double mission_ = 0;
  double missions_an_hour_ = 0;
};

struct Weighed {
  double weight;
  Members set;
};

void keep_heaviest(std::vector<Weighed>& sets, double least) {
  std::erase_if(sets, [&](const Weighed& one) { return !(one.weight > least); });
  std::stable_sort(sets.begin(), sets.end(),
                   [](const Weighed& a, const Weighed& b) { return a.weight > b.weight; });
  sets.resize(std::min(sets.size(), most_weighed));
}

/// Size by size, from the heaviest sets of the size before.
std::vector<Weighed> weighed_sets(const Request& request, const Weights& weights, int parts, double goal) {
  std::vector<Weighed> all;
  std::vector<Weighed> last{{0, {}}};
  Members useful(parts);
  std::iota(useful.begin(), useful.end(), 0);
  for (int size = 1; size <= std::min(ScenarioTerms::most_members, request.max_replicas + 1); ++size) {
    std::vector<Weighed> next;
    for (const Weighed& smaller : last) {
      request.run.context().spend(100 * useful.size());
      for (const int part : useful) {
        if (!smaller.set.empty() && part <= smaller.set.back()) continue;
        Members set = smaller.set;
        set.push_back(part);
        next.push_back({weights.most(set), std::move(set)});
      }
    }
    keep_heaviest(next, negligible * goal);
    if (size == 1) {
      useful.clear();
      for (std::size_t i = 0; i < std::min<std::size_t>(next.size(), 64); ++i)
        useful.push_back(next[i].set[0]);
    }
    all.insert(all.end(), next.begin(), next.end());
    last = all.size() < most_weighed ? std::move(next) : std::vector<Weighed>{};
  }
  keep_heaviest(all, 0);
  return all;
}

void add_rates(const Request& request, const std::vector<PlatformPart>& parts,
               kernels::DesignProblem& problem) {
  const Model& model = request.model;
  const bool hourly = request.figure == GoalKind::failure_per_hour;
  const double hour = hourly ? convert_time(1, TimeUnit::h, model.time_unit.value()) : 0;
  const double period = iteration_period(model).value_or(1).value();
  for (int i = 0; i < problem.parts(); ++i) {
    const double missed = (1 - coverage_of(model, parts[i])) * hour;
    problem.rate.push_back(transient_rate_of(model, parts[i]).value_or(0).value());
    problem.undetected_if_used.push_back(missed * permanent_rate_of(model, parts[i]).value_or(0).value());
    problem.undetected_by_work.push_back(missed * problem.rate.back() / period);
  }
}

void mark_dead(const Model& model, const ScenarioList& list, kernels::DesignProblem& problem) {
  problem.dead.resize(static_cast<std::size_t>(problem.parts()) * problem.blocks);
  problem.required.resize(problem.blocks);
  for (int s = 1; s < std::ssize(list.members); ++s) {
    const int block = s / ScenarioSet::size;
    const auto silence = [&](PlatformPart part) {
      const std::size_t row = part.index + (part.kind == PartKind::link ? problem.processors : 0);
      problem.dead[row * problem.blocks + block].add(s % ScenarioSet::size);
    };
    for (const PlatformPart part : list.members[s]) {
      if (part.kind != PartKind::common_cause) {
        silence(part);
        continue;
      }
      for (const PlatformPart taken : model.common_causes[part.index].takes) silence(taken);
    }
    if (s <= list.required) problem.required[block].add(s % ScenarioSet::size);
  }
}

}  // namespace

int ScenarioList::blocks_for(double goal) const {
  const auto last = std::partition_point(weight.begin() + required + 1, weight.end(),
                                         [&](double most) { return most > negligible * goal; });
  return static_cast<int>(last - weight.begin() - 1) / ScenarioSet::size + 1;
}

ScenarioList list_scenarios(const Request& request, double goal, kernels::DesignProblem& problem) {
  const std::vector<PlatformPart> parts = all_parts(request.model);
  const Weights weights(request, parts);
  std::vector<Weighed> sets{{0, {}}};
  for (Members& set : required_sets(request, parts.size())) sets.push_back({0, std::move(set)});
  ScenarioList list{{}, static_cast<int>(sets.size()) - 1, {}};
  std::map<Members, int> numbers{{{}, 0}};
  if (request.figure && !request.routed) {
    for (Weighed& one : weighed_sets(request, weights, static_cast<int>(parts.size()), goal)) {
      numbers[one.set] = static_cast<int>(sets.size());
      sets.push_back(std::move(one));
    }
  }
  problem.blocks = static_cast<int>(sets.size() - 1) / ScenarioSet::size + 1;
  problem.cycles = weights.cycles();
  problem.transients_only = weights.none_dies();
  problem.terms.resize(static_cast<std::size_t>(problem.blocks) * ScenarioSet::size);
  problem.terms[0].exposure = weights.exposure({});
  for (int s = 0; s < std::ssize(sets); ++s) {
    const Members& set = sets[s].set;
    list.weight.push_back(sets[s].weight);
    list.members.emplace_back();
    for (const int part : set) list.members.back().push_back(parts[part]);
    if (s <= list.required) continue;
    ScenarioTerms& terms =
        problem.terms[s] = {weights.permanent(set), weights.exposure(set), static_cast<int>(set.size())};
    std::copy(set.begin(), set.end(), terms.members.begin());
    for (unsigned struck = 1; struck < 1U << set.size(); ++struck) {
      const auto rest = numbers.find(Weights::without(set, struck));
      terms.without[struck] = rest != numbers.end() ? rest->second : INT_MAX;
    }
  }
  add_rates(request, parts, problem);
  mark_dead(request.model, list, problem);
  return list;
}

}  // namespace ninefold::analyses::schedule::flat
