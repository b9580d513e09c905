#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/arrays.hpp"
#include "kernels/kernel.hpp"

namespace ninefold::kernels {

/// The figures of one replica of a hardware task.
struct HardwareTask {
  double columns = 0;
  double config_delay = 0;
  double wcet = 0;
  /// Harmful upsets per unit of time.
  double upset_rate = 0;
};

/// A task graph on an FPGA. Tasks are numbered in the order of their configuration.
template <template <class> class Array>
struct BasicFpgaProblem {
  int size = 0;
  double columns = 0;
  bool prefetch = false;
  Array<HardwareTask> tasks{};
  /// Those of task t are predecessors[predecessors_begin[t] … predecessors_begin[t + 1]).
  Array<int> predecessors_begin{};
  Array<int> predecessors{};

  template <class Place>
  [[nodiscard]] constexpr BasicFpgaProblem<Viewed> view(Place&& place) const {
    return {size, columns, prefetch, place(tasks), place(predecessors_begin), place(predecessors)};
  }
};

using FpgaProblem = BasicFpgaProblem<Owned>;

struct DesignFigures {
  double makespan = 0;
  double failure = 0;
};

/// Schedules each design as soon as possible. `counts` holds the designs back to back, with a
/// replica count for each task; each task's replicas must fit the device.
using EvaluateDesignsKernel = std::vector<DesignFigures>(const Context&, const FpgaProblem&,
                                                         std::span<const std::uint8_t> counts);
inline Width evaluate_designs_width(const FpgaProblem& problem, std::span<const std::uint8_t> counts) {
  return {counts.size(), wide_threads * problem.tasks.size()};
}
NINEFOLD_DECLARE_KERNEL(evaluate_designs, EvaluateDesignsKernel)

}  // namespace ninefold::kernels
