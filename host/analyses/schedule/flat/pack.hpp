#pragma once

#include "host/analyses/schedule/flat/scenarios.hpp"

namespace ninefold::analyses::schedule::flat {

/// A request as the kernel takes it.
struct Packing {
  /// `goal` is the tightest, as in `list_scenarios`.
  Packing(const Request& asked, std::vector<TaskRules> task_rules, double goal);
  Packing(const Packing&) = delete;
  Packing& operator=(const Packing&) = delete;

  const Request& request;
  /// By task of the model.
  std::vector<TaskRules> rules;
  kernels::DesignProblem problem;
  kernels::DesignView view;
  ScenarioList scenarios;
  /// By task and by edge of the model: its number in the problem. With routers, the edge is the one that
  /// leaves the router.
  std::vector<int> task_number;
  std::vector<int> edge_number;
  /// The reverse. A router has the number of its edge.
  std::vector<int> model_task;
  std::vector<int> model_edge;

  /// For an edge of the model: the routes between two processors, as the first and the one past the last.
  [[nodiscard]] std::pair<int, int> routes(int edge, int from, int to) const {
    const int* begin = view.route_begin + problem.edge[edge_number[edge]].routes +
                       std::int64_t{from} * problem.processors + to;
    return {begin[0], begin[1]};
  }
  [[nodiscard]] std::span<const kernels::RouteStep> steps(int route) const {
    return {view.steps + view.step_begin[route], view.steps + view.step_begin[route + 1]};
  }
  [[nodiscard]] double wcet(int task, int processor) const {
    return view.wcet_of(task_number[task], processor);
  }
  [[nodiscard]] double hop_time(int edge, int link) const {
    const kernels::DesignEdge& own = problem.edge[edge_number[edge]];
    return own.amount * problem.link_weight[own.weights + link];
  }
  /// The scenarios in which the edge's data gets from one live processor to another.
  [[nodiscard]] kernels::ScenarioSet connected(int edge, int from, int to, int block) const;

  /// A design that has its times, as a schedule.
  [[nodiscard]] Schedule schedule_of(const kernels::FlatDesign& design) const;
};

}  // namespace ninefold::analyses::schedule::flat
