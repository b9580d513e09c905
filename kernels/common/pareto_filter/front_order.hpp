#pragma once

#include <cstddef>

#include "kernels/pareto_filter.hpp"

namespace ninefold::kernels {

/// Orders the indices of points so that a point is on the front just if its y is below all before it.
struct FrontOrder {
  const FrontPoint* points;

  NINEFOLD_HD bool operator()(std::size_t i, std::size_t j) const {
    const FrontPoint& a = points[i];
    const FrontPoint& b = points[j];
    if (a.x != b.x) return a.x < b.x;
    if (a.y != b.y) return a.y < b.y;
    if (a.tie_break != b.tie_break) return a.tie_break < b.tie_break;
    return i < j;
  }
};

}  // namespace ninefold::kernels
