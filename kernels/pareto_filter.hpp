#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/kernel.hpp"

namespace ninefold::kernels {

/// Lower is better in each field. None may be NaN, and `y` is finite.
struct FrontPoint {
  double x = 0;
  double y = 0;
  double tie_break = 0;
};

/// Gives 1 for each point that no other matches or beats in both x and y. Of points equal in both,
/// the one of lowest `tie_break`, and then of lowest index, stands for all.
using ParetoFilterKernel = std::vector<std::uint8_t>(const Context&, std::span<const FrontPoint>);
inline Width pareto_filter_width(std::span<const FrontPoint> points) { return {points.size(), wide_items}; }
NINEFOLD_DECLARE_KERNEL(pareto_filter, ParetoFilterKernel)

}  // namespace ninefold::kernels
