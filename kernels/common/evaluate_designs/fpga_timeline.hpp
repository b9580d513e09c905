#pragma once

#include "kernels/common/numeric.hpp"
#include "kernels/evaluate_designs.hpp"

namespace ninefold::kernels {

/// A task that holds columns.
struct alignas(16) ResidentTask {
  double end;
  double columns;
};

struct TaskTimes {
  double config_start;
  double config_end;
  double start;
  double end;
};

/// The chance that at least one of two independent things fails. It loses no digits near 0.
NINEFOLD_HD inline double either_fails(double a, double b) { return a + b * (1 - a); }

NINEFOLD_HD inline double replicas_fail(const HardwareTask& task, double exposed, int count) {
  const double one = failure_of(task.upset_rate * exposed);
  double all = one;
  for (int i = 1; i < count; ++i) all *= one;
  return all;
}

/// The ASAP schedule of one design, task by task. Element i of each array is at [i × stride].
struct FpgaTimeline {
  /// By task.
  double* ends;
  /// By falling end. There are never more than tasks, or than columns.
  ResidentTask* residents;
  std::int64_t stride = 1;
  int tenant_count = 0;
  double columns_used = 0;
  double port_free = 0;
  double makespan = 0;

  template <class Problem>
  [[nodiscard]] NINEFOLD_HOT double inputs_ready(const Problem& problem, int task) const {
    double ready = 0;
    for (int i = problem.predecessors_begin[task]; i < problem.predecessors_begin[task + 1]; ++i) {
      ready = larger(ready, ends[problem.predecessors[i] * stride]);
    }
    return ready;
  }

  template <class Problem>
  NINEFOLD_HOT TaskTimes place(const Problem& problem, int task, int count) {
    const HardwareTask& own = problem.tasks[task];
    const double ready = inputs_ready(problem, task);
    const double columns = count * own.columns;
    double time = problem.prefetch ? port_free : larger(port_free, ready);
    while (tenant_count > 0) {
      const ResidentTask first_out = residents[(tenant_count - 1) * stride];
      if (first_out.end > time && columns_used + columns <= problem.columns) break;
      time = larger(time, first_out.end);
      columns_used -= first_out.columns;
      --tenant_count;
    }
    port_free = time + count * own.config_delay;
    const double start = larger(port_free, ready);
    const double end = start + own.wcet;
    int i = tenant_count++;
    for (; i > 0 && residents[(i - 1) * stride].end < end; --i)
      residents[i * stride] = residents[(i - 1) * stride];
    residents[i * stride] = {end, columns};
    columns_used += columns;
    ends[task * stride] = end;
    makespan = larger(makespan, end);
    return {time, port_free, start, end};
  }
};

/// The chance that all `count` replicas of a task fail between their configuration and their end.
NINEFOLD_HD inline double task_fails(const HardwareTask& task, const TaskTimes& times, int count) {
  return replicas_fail(task, times.start - times.config_end + task.wcet, count);
}

}  // namespace ninefold::kernels
