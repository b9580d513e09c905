#include "host/analyses/schedule/islands.hpp"

#include <algorithm>
#include <bitset>
#include <map>

#include "host/core/limits.hpp"

namespace ninefold::analyses::schedule {
namespace {

using kernels::infinity;
using Processors = std::bitset<limits::processors>;

/// Narrows the tasks' processors by arc consistency, with one decision for each edge still open.
class Confiner {
 public:
  Confiner(const kernels::ScheduleProblem& problem, const std::vector<const Routes*>& routes_of,
           Preference preference, const WorkMeter& meter)
      : problem_(problem),
        meter_(meter),
        preference_(preference),
        allowed_(problem.tasks),
        load_(problem.processors) {
    for (const Routes* routes : routes_of) {
      meter.add(4);
      std::vector<Processors>& islands = islands_by_routes_[routes];
      if (islands.empty()) {
        islands.resize(problem.processors);
        for (int p = 0; p < problem.processors; ++p) islands[routes->island[p]].set(p);
        std::erase(islands, Processors{});
      }
      islands_.push_back(&islands);
    }
    for (int task = 0; task < problem.tasks; ++task) {
      meter.add(problem.processors);
      for (int p = 0; p < problem.processors; ++p) allowed_[task][p] = problem.wcet_of(task, p) != infinity;
    }
  }

  std::optional<int> solve() {
    for (int task = 0; task < problem_.tasks; ++task) {
      if (!spread_from(task)) return stranded_;
      trail_.clear();
    }
    for (int edge = 0; edge < problem_.edge_count; ++edge) {
      if (!decide(edge)) return stranded_;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool allows(int task, int processor) const { return allowed_[task][processor]; }

 private:
  bool narrow(int task, const Processors& to, std::vector<int>& changed) {
    if ((allowed_[task] & ~to).none()) return true;
    trail_.emplace_back(task, allowed_[task]);
    allowed_[task] &= to;
    changed.push_back(task);
    stranded_ = task;
    return allowed_[task].any();
  }

  bool spread_from(int first) {
    std::vector<int> changed{first};
    while (!changed.empty()) {
      const int task = changed.back();
      changed.pop_back();
      const auto follow = [&](int edge, int neighbour) {
        Processors reachable;
        meter_.add(4 + islands_[edge]->size());
        for (const Processors& island : *islands_[edge]) {
          if ((island & allowed_[task]).any()) reachable |= island;
        }
        return narrow(neighbour, reachable, changed);
      };
      for (int i = problem_.in_begin[task]; i < problem_.in_begin[task + 1]; ++i) {
        if (!follow(problem_.in_edges[i], problem_.edges[problem_.in_edges[i]].from)) return false;
      }
      for (int i = problem_.out_begin[task]; i < problem_.out_begin[task + 1]; ++i) {
        if (!follow(problem_.out_edges[i], problem_.edges[problem_.out_edges[i]].to)) return false;
      }
    }
    return true;
  }

  bool move_to(int task, const Processors& island) {
    std::vector<int> changed;
    return narrow(task, island, changed) && spread_from(task);
  }

  bool decide(int edge) {
    const int task = problem_.edges[edge].from;
    const Processors* best = nullptr;
    double least = infinity;
    for (const Processors& island : *islands_[edge]) {
      if ((allowed_[task] & ~island).none()) return true;
      meter_.add(problem_.processors);
      if ((allowed_[task] & island).none()) continue;
      if (move_to(task, island)) {
        const double cost = preference_ == Preference::speed ? load_after_move(island) : risk_after_move();
        if (best == nullptr || cost < least) {
          best = &island;
          least = cost;
        }
      }
      for (; !trail_.empty(); trail_.pop_back()) allowed_[trail_.back().first] = trail_.back().second;
    }
    if (best == nullptr) return false;
    move_to(task, *best);
    const double load = load_after_move(*best);
    for (int p = 0; p < problem_.processors; ++p) load_[p] = (*best)[p] ? load : load_[p];
    trail_.clear();
    return true;
  }

  /// The work for each processor of the island, with that of the tasks just moved.
  [[nodiscard]] double load_after_move(const Processors& island) const {
    double work = 0;
    for (int p = 0; p < problem_.processors; ++p) work += island[p] ? load_[p] : 0;
    for (const auto& [task, before] : trail_) {
      double shortest = infinity;
      meter_.add(problem_.processors);
      for (int p = 0; p < problem_.processors; ++p) {
        if (allowed_[task][p]) shortest = std::min(shortest, problem_.wcet_of(task, p));
      }
      work += shortest;
    }
    return work / static_cast<double>(island.count());
  }

  /// Roughly the least failure probability that the tasks just moved can still reach.
  [[nodiscard]] double risk_after_move() const {
    double total = 0;
    for (const auto& [task, before] : trail_) {
      std::vector<double> hazards;
      meter_.add(4 * static_cast<std::size_t>(problem_.processors));
      for (int p = 0; p < problem_.processors; ++p) {
        if (allowed_[task][p]) hazards.push_back(problem_.processor_rate[p] * problem_.wcet_of(task, p));
      }
      std::sort(hazards.begin(), hazards.end());
      hazards.resize(std::min<std::size_t>(hazards.size(), problem_.max_replicas));
      double product = hazards.front();
      for (std::size_t i = 1; i < hazards.size(); ++i) product *= std::min(hazards[i], 1.0);
      total += product;
    }
    return total;
  }

  const kernels::ScheduleProblem& problem_;
  const WorkMeter& meter_;
  Preference preference_;
  std::map<const Routes*, std::vector<Processors>> islands_by_routes_;
  /// By edge.
  std::vector<const std::vector<Processors>*> islands_;
  std::vector<Processors> allowed_;
  /// The earlier values of what the open decision has narrowed.
  std::vector<std::pair<int, Processors>> trail_;
  std::vector<double> load_;
  int stranded_ = 0;
};

}  // namespace

std::optional<int> confine_to_islands(kernels::ScheduleProblem& problem,
                                      const std::vector<const Routes*>& routes_of, Preference preference,
                                      const WorkMeter& meter) {
  const auto connected = [&](const Routes* routes) {
    meter.add(routes->island.size() / 4);
    return std::all_of(routes->island.begin(), routes->island.end(), [](int island) { return island == 0; });
  };
  if (std::all_of(routes_of.begin(), routes_of.end(), connected)) return std::nullopt;
  Confiner confiner(problem, routes_of, preference, meter);
  if (const std::optional<int> stranded = confiner.solve()) return stranded;
  for (int task = 0; task < problem.tasks; ++task) {
    meter.add(problem.processors);
    for (int p = 0; p < problem.processors; ++p) {
      if (!confiner.allows(task, p))
        problem.wcet[static_cast<std::size_t>(task) * problem.stride + p] = infinity;
    }
  }
  return std::nullopt;
}

}  // namespace ninefold::analyses::schedule
