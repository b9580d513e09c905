#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/kernel.hpp"
#include "kernels/schedule_problem.hpp"
#include "kernels/timetable.hpp"

namespace ninefold::kernels {

/// One chain of simulated annealing. A timetable is feasible if its hazard is at most
/// rate × utilization + hazard, and it ends by the deadline.
struct SearchJob {
  double rate = 0;
  double hazard = 0;
  /// If infinite, the chain seeks the least makespan, and else the least hazard.
  double deadline = infinity;
  /// No feasible timetable is shorter, so a chain that gets there ends.
  double lower_bound = 0;
  /// Each batch times 30 moves side by side. This is the work that Context::on_work hears of.
  std::int64_t batches = 0;
  /// The first and last temperature, in units of the time scale.
  double heat = 0.05;
  double last_heat = 0.005;
  /// The duration of a typical task; above 0.
  double time_scale = 1;
  std::uint64_t seed = 0;
  std::uint32_t stream = 0;
};

/// How many of a timetable's steps one batch of moves times: all, or a window of a long one. `span` is its
/// makespan in units of the time scale.
NINEFOLD_HD inline int steps_timed(int steps, double span) {
  const double window = 700 + 4 * steps / (1 + span);
  return steps > 2.5 * window ? static_cast<int>(window) : steps;
}

/// Runs a chain for each job from the timetable of the same index, and gives the best that each has seen.
/// kernels/common/search/ defines the chain for all back ends; each times a batch in its own way.
using SearchKernel = std::vector<Timetable>(const Context&, const ScheduleProblem&,
                                            std::span<const SearchJob> jobs, std::vector<Timetable> starts);
inline Width search_width(const ScheduleProblem& /*problem*/, std::span<const SearchJob> jobs,
                          const std::vector<Timetable>& /*starts*/) {
  return {jobs.size(), wide_runs};
}
NINEFOLD_DECLARE_KERNEL(search, SearchKernel)

}  // namespace ninefold::kernels
