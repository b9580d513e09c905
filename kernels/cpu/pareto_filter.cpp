#include "kernels/pareto_filter.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/common/pareto_filter/front_order.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::kernels::cpu {
namespace {

/// Leaves those of the indices whose points no other of them matches or beats.
void keep_front(std::span<const FrontPoint> points, std::vector<std::size_t>& indices) {
  std::sort(indices.begin(), indices.end(), FrontOrder{points.data()});
  std::size_t kept = 0;
  for (const std::size_t i : indices) {
    if (kept == 0 || points[i].y < points[indices[kept - 1]].y) indices[kept++] = i;
  }
  indices.resize(kept);
}

}  // namespace

// The front of all points is that of the fronts of their parts.
std::vector<std::uint8_t> pareto_filter(const Context& context, std::span<const FrontPoint> points) {
  constexpr std::int64_t part = 256;
  std::vector<std::vector<std::size_t>> fronts((points.size() + part - 1) / part);
  parallel_ranges(context, std::ssize(points), part, [&](std::int64_t first, std::int64_t last) {
    std::vector<std::size_t>& front = fronts[first / part];
    front.resize(last - first);
    std::iota(front.begin(), front.end(), first);
    keep_front(points, front);
  });
  std::vector<std::size_t> whole;
  for (const std::vector<std::size_t>& front : fronts) whole.insert(whole.end(), front.begin(), front.end());
  keep_front(points, whole);
  std::vector<std::uint8_t> on_front(points.size());
  for (const std::size_t i : whole) on_front[i] = 1;
  return on_front;
}

}  // namespace ninefold::kernels::cpu
