#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/arrays.hpp"
#include "kernels/kernel.hpp"

namespace ninefold::kernels {

inline constexpr int replica_limit = 8;
/// Rows over processors are padded to a multiple of this, so that vectors never run past a row.
inline constexpr int row_padding = 8;

struct PackedEdge {
  int from = 0;
  int to = 0;
  /// A hop over link l lasts amount × link_weight[weights + l].
  double amount = 0;
  std::int64_t weights = 0;
  /// The edge's routes from processor p are the rows from route_begin[routes + p] on.
  std::int64_t routes = 0;
};

/// Per unit of an edge's amount. Both are infinite where there is no route.
struct RouteCost {
  double time = infinity;
  double hazard = infinity;
};

struct ScheduleShape {
  int tasks = 0;
  int processors = 0;
  int links = 0;
  int edge_count = 0;
  /// `processors`, padded.
  int stride = 0;
  int max_replicas = 1;
  /// The hops of the longest route.
  int max_hops = 0;
  /// The edges of the task that has most.
  int max_degree = 0;
  /// False if no transfer takes time, so that none has to wait for another.
  bool links_contend = false;
};

/// A task graph on a platform. Where two tasks share an edge, each processor that either may use
/// has a route to each other one.
template <template <class> class Array>
struct BasicScheduleProblem : ScheduleShape {
  /// [task × stride + processor]; infinite where the task cannot run.
  Array<double> wcet{};
  Array<double> processor_rate{};
  /// Index `links` is a link that stands for "no hop": its rate and weights are 0.
  Array<double> link_rate{};
  Array<double> link_weight{};
  Array<PackedEdge> edges{};
  /// The edges into task t are in_edges[in_begin[t] … in_begin[t + 1]), and likewise out of it.
  Array<int> in_begin{};
  Array<int> in_edges{};
  Array<int> out_begin{};
  Array<int> out_edges{};
  /// A source has one row or more. Its h-th row holds, for each target, the link of the h-th hop: [row ×
  /// stride + target].
  Array<std::int64_t> route_begin{};
  Array<int> route_links{};
  Array<RouteCost> route_costs{};
  /// The links at processor p are ports[port_begin[p] … port_begin[p + 1]), and likewise the processors on a
  /// link.
  Array<int> port_begin{};
  Array<int> ports{};
  Array<int> member_begin{};
  Array<std::uint8_t> members{};

  [[nodiscard]] NINEFOLD_HD bool joins(int link, int processor) const {
    bool found = false;
    for (int i = member_begin[link]; i < member_begin[link + 1]; ++i)
      found = found || members[i] == processor;
    return found;
  }

  [[nodiscard]] NINEFOLD_HD const RouteCost& route_cost(const PackedEdge& edge, int source,
                                                        int target) const {
    return route_costs[(edge.routes + source) * processors + target];
  }

  [[nodiscard]] NINEFOLD_HD double wcet_of(int task, int processor) const {
    return wcet[static_cast<std::int64_t>(task) * stride + processor];
  }

  /// About the steps that it takes to lay out a task's inputs once.
  [[nodiscard]] std::size_t input_steps(int task) const {
    return 1 + static_cast<std::size_t>(in_begin[task + 1] - in_begin[task]) * max_replicas * max_hops;
  }

  template <class Place>
  [[nodiscard]] constexpr BasicScheduleProblem<Viewed> view(Place&& place) const {
    return {*this,
            place(wcet),
            place(processor_rate),
            place(link_rate),
            place(link_weight),
            place(edges),
            place(in_begin),
            place(in_edges),
            place(out_begin),
            place(out_edges),
            place(route_begin),
            place(route_links),
            place(route_costs),
            place(port_begin),
            place(ports),
            place(member_begin),
            place(members)};
  }
};

using ScheduleProblem = BasicScheduleProblem<Owned>;
using ScheduleView = BasicScheduleProblem<Viewed>;

/// The processors of a task's replicas, in rising order. Unused places are 0.
struct ReplicaSet {
  std::array<std::uint8_t, replica_limit> processor{};
  std::uint8_t count = 0;

  friend bool operator==(const ReplicaSet&, const ReplicaSet&) = default;
};

/// The choices that fix a schedule. Its times follow by placing the tasks in `order`, each after
/// all that came before it on its processors and links.
struct Plan {
  std::vector<int> order;
  /// By task.
  std::vector<ReplicaSet> replicas;
  /// The processor of each edge's router.
  std::vector<std::uint8_t> routers;

  Plan() = default;
  explicit Plan(const ScheduleShape& shape)
      : order(shape.tasks), replicas(shape.tasks), routers(shape.edge_count) {}

  friend bool operator==(const Plan&, const Plan&) = default;
};

}  // namespace ninefold::kernels
