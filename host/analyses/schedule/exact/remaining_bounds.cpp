#include "host/analyses/schedule/exact/remaining_bounds.hpp"

#include <algorithm>

#include "kernels/common/bits.hpp"

namespace ninefold::analyses::schedule::exact {

using kernels::infinity;
using kernels::SetBits;

RemainingBounds::RemainingBounds(const Choices& choices, double budget)
    : processors_(choices.processors),
      order_(choices.study.graph.order),
      subsets_(choices.subsets),
      floors_(order_.size() + 1),
      fronts_(order_.size() + 1) {
  const std::vector<kernels::TaskOutlook>& urgency = choices.study.quick.outlook;
  std::stable_sort(order_.begin(), order_.end(),
                   [&](int a, int b) { return urgency[a].remaining > urgency[b].remaining; });
  std::vector<double> least(order_.size(), infinity);
  for (std::size_t i = order_.size(); i-- > 0;) {
    std::vector<Subset>& own = subsets_[order_[i]];
    // A router waits for all replicas, so they never save time.
    if (budget == infinity)
      std::erase_if(own, [](const Subset& subset) { return kernels::count_bits(subset.hosts) > 1; });
    for (const Subset& subset : own) least[i] = std::min(least[i], subset.hazard);
    floors_[i] = floors_[i + 1] + least[i];
  }
  for (std::size_t i = 0; i < order_.size(); ++i) {
    std::erase_if(subsets_[order_[i]], [&](const Subset& subset) {
      return floors_[0] + (subset.hazard - least[i]) > budget * (1 + 1e-9);
    });
  }
  bound_paths(choices);
  bound_work();
}

void RemainingBounds::bound_paths(const Choices& choices) {
  const Graph& graph = choices.study.graph;
  after_.assign(choices.study.model.edges.size() * processors_, infinity);
  // From a router, through each of a task's replicas, to the router of an output or to the end.
  const auto through = [&](int input, int router, int task, std::uint32_t hosts) {
    const auto end_on = [&](int p) { return choices.way(input, router, p).time + choices.wcet_of(task, p); };
    double longest = 0;
    for (const int p : SetBits{hosts}) longest = std::max(longest, end_on(p));
    for (const int output : graph.out.of(task)) {
      double best = infinity;
      for (int next = 0; next < processors_; ++next) {
        double fires = 0;
        for (const int p : SetBits{hosts})
          fires = std::max(fires, end_on(p) + choices.way(output, p, next).time);
        best = std::min(best, fires + after(output, next));
      }
      longest = std::max(longest, best);
    }
    return longest;
  };
  for (std::size_t i = order_.size(); i-- > 0;) {
    const int task = order_[i];
    for (const int input : graph.in.of(task)) {
      for (int router = 0; router < processors_; ++router) {
        double& least = after_[input * processors_ + router];
        for (const Subset& subset : subsets_[task])
          least = std::min(least, through(input, router, task, subset.hosts));
      }
    }
  }
}

void RemainingBounds::bound_work() {
  constexpr std::size_t most_points = 128;
  fronts_.back() = {{0, 0}};
  for (std::size_t i = order_.size(); i-- > 0;) {
    std::vector<std::pair<double, double>> all;
    for (const auto& [hazard, work] : fronts_[i + 1]) {
      for (const Subset& subset : subsets_[order_[i]])
        all.emplace_back(hazard + subset.hazard, work + subset.work);
    }
    std::sort(all.begin(), all.end());
    if (all.empty()) continue;
    // A point that saves little work gives that to the one before, which keeps the front short and a bound.
    const double step = all.front().second / most_points;
    double entered = infinity;
    for (const auto& [hazard, work] : all) {
      if (work < entered - step) fronts_[i].emplace_back(hazard, entered = work);
      fronts_[i].back().second = std::min(fronts_[i].back().second, work);
    }
  }
}

double RemainingBounds::least_work(int placed, double budget) const {
  const auto& front = fronts_[placed];
  const auto over = std::partition_point(front.begin(), front.end(),
                                         [&](const auto& point) { return point.first <= budget; });
  return over == front.begin() ? infinity : over[-1].second;
}

}  // namespace ninefold::analyses::schedule::exact
