#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/kernel.hpp"
#include "kernels/schedule_problem.hpp"

namespace ninefold::kernels {

/// One chain of the local search. A plan is feasible if its hazard is at most
/// rate × utilization + hazard, and it ends by the deadline.
struct SearchJob {
  double rate = 0;
  double hazard = 0;
  /// If infinite, the chain seeks the least makespan, and else the least hazard.
  double deadline = infinity;
  /// First come sweeps, which judge moves by an estimate, and then steps, which judge them exactly.
  std::int64_t sweeps = 0;
  std::int64_t steps = 0;
  /// Scales both temperatures.
  double heat = 1;
  /// The duration of a typical task; above 0.
  double time_scale = 1;
  std::uint64_t seed = 0;
  std::uint32_t stream = 0;
};

/// What the chain counts as its work, for Context::on_work.
NINEFOLD_HD inline double work_of(const SearchJob& job, const ScheduleShape& shape) {
  return static_cast<double>(job.sweeps) * shape.tasks + static_cast<double>(job.steps);
}

/// Runs a chain for each job from the plan of the same index, and gives the best plan that each
/// has seen. kernels/search/ defines the moves for all back ends; each evaluates them its own way.
using SearchKernel = std::vector<Plan>(const Context&, const ScheduleProblem&,
                                       std::span<const SearchJob> jobs, std::vector<Plan> starts);
NINEFOLD_DECLARE_KERNEL(search, SearchKernel)

}  // namespace ninefold::kernels
