#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "kernels/schedule_problem.hpp"

namespace ninefold::kernels::reference {

struct RouteHop {
  int link;
  double duration;
};

inline std::vector<RouteHop> route(const ScheduleView& problem, int edge, int source, int target) {
  const PackedEdge& packed = problem.edges[edge];
  std::vector<RouteHop> hops;
  for (auto row = problem.route_begin[packed.routes + source];
       row < problem.route_begin[packed.routes + source + 1]; ++row) {
    const int link = problem.route_links[row * problem.stride + target];
    if (link != problem.links)
      hops.push_back({link, packed.amount * problem.link_weight[packed.weights + link]});
  }
  return hops;
}

inline std::vector<int> members(const ReplicaSet& set) {
  return {set.processor.begin(), set.processor.begin() + set.count};
}

inline std::span<const int> edges_into(const ScheduleView& problem, int task) {
  return {problem.in_edges + problem.in_begin[task], problem.in_edges + problem.in_begin[task + 1]};
}

inline std::span<const int> edges_out_of(const ScheduleView& problem, int task) {
  return {problem.out_edges + problem.out_begin[task], problem.out_edges + problem.out_begin[task + 1]};
}

/// A partial schedule, in which each processor and link is taken up to some time.
struct PartialSchedule {
  const ScheduleView& problem;
  std::vector<double> processor_free;
  std::vector<double> link_free;
  /// By task: the processor and the end of each replica.
  std::vector<std::vector<std::pair<int, double>>> replicas;

  explicit PartialSchedule(const ScheduleView& of)
      : problem(of), processor_free(of.processors), link_free(of.links), replicas(of.tasks) {}

  /// Books an edge's transfers in `links`, and gives the arrival at each target.
  std::vector<double> deliver(int edge, int router, const std::vector<int>& targets,
                              std::vector<double>& links) const {
    const auto send = [&](int source, int target, double time) {
      for (const RouteHop& hop : route(problem, edge, source, target)) {
        time = std::max(time, links[hop.link]) + hop.duration;
        if (problem.links_contend) links[hop.link] = time;
      }
      return time;
    };
    double fires = 0;
    for (const auto& [source, end] : replicas[problem.edges[edge].from]) {
      fires = std::max(fires, send(source, router, end));
    }
    std::vector<double> arrivals;
    arrivals.reserve(targets.size());
    for (const int target : targets) arrivals.push_back(send(router, target, fires));
    return arrivals;
  }

  /// Places a task's replicas after their inputs. `router_of(edge)` is asked just before each edge is booked.
  template <class RouterOf>
  void place(int task, const std::vector<int>& targets, RouterOf router_of) {
    std::vector<double> starts;
    starts.reserve(targets.size());
    for (const int target : targets) starts.push_back(processor_free[target]);
    for (const int edge : edges_into(problem, task)) {
      const std::vector<double> arrivals = deliver(edge, router_of(edge), targets, link_free);
      for (std::size_t i = 0; i < targets.size(); ++i) starts[i] = std::max(starts[i], arrivals[i]);
    }
    for (std::size_t i = 0; i < targets.size(); ++i) {
      processor_free[targets[i]] = starts[i] + problem.wcet_of(task, targets[i]);
      replicas[task].emplace_back(targets[i], processor_free[targets[i]]);
    }
  }
};

}  // namespace ninefold::kernels::reference
