#pragma once

#include "kernels/common/bsh/router_choice.hpp"

namespace ninefold::kernels {

/// A ready task, with the start of its best subset and the schedule pressure that follows.
struct Urgency {
  double pressure = -infinity;
  double start = 0;
  int task = -1;

  [[nodiscard]] NINEFOLD_HD bool beats(const Urgency& other) const {
    return pressure > other.pressure || (pressure == other.pressure && task < other.task);
  }
};

/// The partial schedule of one BSH run.
struct BshState {
  Timeline timeline;
  RouterChoice routers;
  /// By task: the predecessors not yet placed.
  int* waiting;

  NINEFOLD_HD BshState(Arena& arena, const ScheduleView& problem)
      : timeline(arena, problem), routers(arena, problem), waiting(arena.take<int>(problem.tasks)) {}

  /// Calls `on_ready` for each task without a predecessor.
  template <class OnReady>
  NINEFOLD_HD void begin(OnReady&& on_ready) const {
    const ScheduleView& problem = timeline.problem;
    timeline.clear();
    for (int task = 0; task < problem.tasks; ++task) {
      waiting[task] = problem.in_begin[task + 1] - problem.in_begin[task];
      if (waiting[task] == 0) on_ready(task);
    }
  }

  /// Places a task, calls `on_ready` for each that it was the last to hold up, and gives its last end.
  template <class OnReady>
  NINEFOLD_HD double commit(const PlanView& plan, int step, int task, const ReplicaSet& set,
                            OnReady&& on_ready) const {
    const ScheduleView& problem = timeline.problem;
    plan.order[step] = task;
    plan.replicas[task] = set;
    for (int i = problem.out_begin[task]; i < problem.out_begin[task + 1]; ++i) {
      const int successor = problem.edges[problem.out_edges[i]].to;
      if (--waiting[successor] == 0) on_ready(successor);
    }
    return routers.place(timeline, plan, task);
  }
};

}  // namespace ninefold::kernels
