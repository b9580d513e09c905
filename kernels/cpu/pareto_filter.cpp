#include "kernels/pareto_filter.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/common/front_order.hpp"

namespace ninefold::kernels::cpu {

std::vector<std::uint8_t> pareto_filter(const Context& /*context*/, std::span<const FrontPoint> points) {
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), FrontOrder{points.data()});
  std::vector<std::uint8_t> on_front(points.size());
  double lowest = infinity;
  for (const std::size_t i : order) {
    on_front[i] = points[i].y < lowest ? 1 : 0;
    lowest = std::min(lowest, points[i].y);
  }
  return on_front;
}

}  // namespace ninefold::kernels::cpu
