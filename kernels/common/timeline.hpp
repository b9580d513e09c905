#pragma once

#include <array>
#include <cstdint>
#include <type_traits>

#include "kernels/common/arena.hpp"
#include "kernels/common/numeric.hpp"
#include "kernels/schedule_problem.hpp"

namespace ninefold::kernels {

/// Calls `visit(link, duration)` for each hop of an edge's route between two processors.
template <class Visit>
NINEFOLD_HOT inline void for_each_hop(const ScheduleView& problem, const PackedEdge& edge, int source,
                                      int target, Visit&& visit) {
  const std::int64_t last = problem.route_begin[edge.routes + source + 1];
  NINEFOLD_FEW
  for (std::int64_t row = problem.route_begin[edge.routes + source]; row < last; ++row) {
    const int link = problem.route_links[row * problem.stride + target];
    if (link == problem.links) return;
    visit(link, edge.amount * problem.link_weight[edge.weights + link]);
  }
}

/// Watches a Timeline and does nothing. Other observers hide the calls that they care for.
struct Unobserved {
  /// Whether it must hear of transfers even if none takes time.
  static constexpr bool lists_transfers = false;
  NINEFOLD_HD void transfer(int /*edge*/, bool /*gather*/, int /*source*/, int /*target*/) {}
  /// Comes before the link is booked.
  NINEFOLD_HD void hop(int /*link*/, double /*start*/, double /*end*/) {}
  NINEFOLD_HD void replica(int /*task*/, int /*processor*/, double /*start*/, double /*end*/) {}
};

using ReplicaTimes = std::array<double, replica_limit>;

/// Turns the choices of a plan into times, one task after the other.
struct Timeline {
  const ScheduleView& problem;
  double* processor_free;
  double* link_free;
  double* replica_end;

  NINEFOLD_HD Timeline(Arena& arena, const ScheduleView& view)
      : problem(view),
        processor_free(arena.take<double>(view.stride)),
        link_free(arena.take<double>(view.links + 1)),
        replica_end(arena.take<double>(static_cast<std::int64_t>(view.tasks) * view.max_replicas)) {}

  /// Several threads may share the work, each with its own `rank` below `size`.
  NINEFOLD_HD void clear(int rank = 0, int size = 1) const {
    for (int p = rank; p < problem.stride; p += size) processor_free[p] = 0;
    for (int l = rank; l <= problem.links; l += size) link_free[l] = 0;
  }

  [[nodiscard]] NINEFOLD_HD double* ends_of(int task) const {
    return replica_end + static_cast<std::int64_t>(task) * problem.max_replicas;
  }

  /// When data that is ready at `time` would arrive. Books nothing.
  [[nodiscard]] NINEFOLD_HD double arrival(const PackedEdge& edge, int source, int target,
                                           double time) const {
    for_each_hop(problem, edge, source, target,
                 [&](int link, double duration) { time = larger(time, link_free[link]) + duration; });
    return time;
  }

  /// Books one transfer and gives its arrival.
  template <class Observer>
  NINEFOLD_HOT double send(int edge, bool gather, int source, int target, double time,
                           Observer& observer) const {
    if (source == target || (!Observer::lists_transfers && !problem.links_contend)) return time;
    observer.transfer(edge, gather, source, target);
    for_each_hop(problem, problem.edges[edge], source, target, [&](int link, double duration) {
      const double start = larger(time, link_free[link]);
      time = start + duration;
      observer.hop(link, start, time);
      if (problem.links_contend) link_free[link] = time;
    });
    return time;
  }

  /// Books an edge's gathers and scatters, and raises each target's `ready` to its data's arrival.
  template <class Observer>
  NINEFOLD_HOT void deliver(int edge, const ReplicaSet& sources, int router, const ReplicaSet& targets,
                            ReplicaTimes& ready, Observer& observer) const {
    if constexpr (std::is_same_v<Observer, Unobserved>) {
      if (problem.max_hops == 1 && problem.links_contend)
        return deliver_directly(problem.edges[edge], sources, router, targets, ready);
    }
    const double* ends = ends_of(problem.edges[edge].from);
    double fires = 0;
    for (int i = 0; i < sources.count; ++i) {
      fires = larger(fires, send(edge, true, sources.processor[i], router, ends[i], observer));
    }
    for (int i = 0; i < targets.count; ++i) {
      ready[i] = larger(ready[i], send(edge, false, router, targets.processor[i], fires, observer));
    }
  }

  /// Books a task's replicas and gives the last end.
  template <class Observer>
  NINEFOLD_HD double execute(int task, const ReplicaSet& set, const ReplicaTimes& ready,
                             Observer& observer) const {
    double* ends = ends_of(task);
    double last = 0;
    for (int i = 0; i < set.count; ++i) {
      const int processor = set.processor[i];
      const double start = larger(ready[i], processor_free[processor]);
      ends[i] = start + problem.wcet_of(task, processor);
      observer.replica(task, processor, start, ends[i]);
      processor_free[processor] = ends[i];
      last = larger(last, ends[i]);
    }
    return last;
  }

  /// Books a task with all its inputs, and gives its last end.
  template <class Observer>
  NINEFOLD_HD double place(int task, const ReplicaSet* replicas, const std::uint8_t* routers,
                           Observer& observer) const {
    ReplicaTimes ready{};
    for (int i = problem.in_begin[task]; i < problem.in_begin[task + 1]; ++i) {
      const int edge = problem.in_edges[i];
      deliver(edge, replicas[problem.edges[edge].from], routers[edge], replicas[task], ready, observer);
    }
    return execute(task, replicas[task], ready, observer);
  }

 private:
  /// `deliver` where no route has more than one hop: the usual case. A transfer
  /// within a processor books the link that stands for no hop, which saves a branch that is hard to predict.
  NINEFOLD_HOT void deliver_directly(const PackedEdge& edge, const ReplicaSet& sources, int router,
                                     const ReplicaSet& targets, ReplicaTimes& ready) const {
    const double amount = edge.amount;
    const double* weights = problem.link_weight + edge.weights;
    const std::int64_t* rows = problem.route_begin + edge.routes;
    const auto book = [&](int link, double time) {
      link_free[link] = time = larger(time, link_free[link]) + amount * weights[link];
      link_free[problem.links] = 0;
      return time;
    };
    const double* ends = ends_of(edge.from);
    double fires = 0;
    for (int i = 0; i < sources.count; ++i) {
      fires = larger(
          fires, book(problem.route_links[rows[sources.processor[i]] * problem.stride + router], ends[i]));
    }
    const int* outward = problem.route_links + rows[router] * problem.stride;
    for (int i = 0; i < targets.count; ++i)
      ready[i] = larger(ready[i], book(outward[targets.processor[i]], fires));
  }
};

}  // namespace ninefold::kernels
