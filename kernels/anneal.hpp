#pragma once

#include <algorithm>
#include <span>

#include "kernels/design_problem.hpp"

namespace ninefold::kernels {

/// One chain of simulated annealing. A design is feasible if its vital tasks survive the required scenarios,
/// its tasks keep apart and end when due, and its failure figure is at most rate × busy time + limit.
struct AnnealJob {
  double rate = 0;
  double limit = infinity;
  /// If infinite, the chain seeks the least makespan, and else the least figure that ends by then.
  double deadline = infinity;
  /// If above 0, the true figure of the start. The chain's estimates are scaled to agree with it.
  double start_figure = 0;
  /// No design is shorter, so a chain that gets there may end.
  double lower_bound = 0;
  std::int64_t steps = 0;
  /// The first temperature, in units of the time scale.
  double heat = 0.1;
  /// The duration of a typical task; above 0.
  double time_scale = 1;
  /// The blocks of scenarios that it looks at.
  int blocks = 1;
  std::uint32_t stream = 0;
  std::uint64_t seed = 0;
};

/// The operations that a chain from any of these designs has room for.
inline int room_for(std::span<const FlatDesign> starts) {
  std::size_t most = 0;
  for (const FlatDesign& start : starts) most = std::max(most, start.operations.size() + start.inputs.size());
  return static_cast<int>(2 * most + 64);
}

/// Runs a chain for each job from the design of the same index, and gives the best that each has seen, with
/// its times. Its work is counted in steps.
using AnnealKernel = std::vector<FlatDesign>(const Context&, const DesignProblem&,
                                             std::span<const AnnealJob> jobs, std::vector<FlatDesign> starts);
inline Width anneal_width(const DesignProblem& /*problem*/, std::span<const AnnealJob> jobs,
                          const std::vector<FlatDesign>& /*starts*/) {
  return {jobs.size(), wide_runs};
}
NINEFOLD_DECLARE_KERNEL(anneal, AnnealKernel)

}  // namespace ninefold::kernels
