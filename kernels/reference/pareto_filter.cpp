#include "kernels/pareto_filter.hpp"

namespace ninefold::kernels::reference {

std::vector<std::uint8_t> pareto_filter(const Context& /*context*/, std::span<const FrontPoint> points) {
  std::vector<std::uint8_t> on_front(points.size(), 1);
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < points.size(); ++j) {
      const FrontPoint& own = points[i];
      const FrontPoint& other = points[j];
      if (other.x > own.x || other.y > own.y) continue;
      const bool wins_tie = other.tie_break < own.tie_break || (other.tie_break == own.tie_break && j < i);
      if (other.x < own.x || other.y < own.y || wins_tie) on_front[i] = 0;
    }
  }
  return on_front;
}

}  // namespace ninefold::kernels::reference
