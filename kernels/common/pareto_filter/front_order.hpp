#pragma once

#include <cstddef>

#include "kernels/pareto_filter.hpp"

namespace ninefold::kernels {

/// Orders points, by their indices at last, so that one is on the front just if its y is below all before it.
NINEFOLD_HD inline bool comes_before(const FrontPoint& a, std::size_t i, const FrontPoint& b, std::size_t j) {
  if (a.x != b.x) return a.x < b.x;
  if (a.y != b.y) return a.y < b.y;
  if (a.tie_break != b.tie_break) return a.tie_break < b.tie_break;
  return i < j;
}

/// The same for indices.
struct FrontOrder {
  const FrontPoint* points;

  bool operator()(std::size_t i, std::size_t j) const { return comes_before(points[i], i, points[j], j); }
};

}  // namespace ninefold::kernels
