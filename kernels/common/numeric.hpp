#pragma once

#include <cmath>

#include "kernels/kernel.hpp"

namespace ninefold::kernels {

// By value, unlike std::max and std::min, so that device code can pass them host constants.
template <class T>
NINEFOLD_HD constexpr T larger(T a, T b) {
  return a > b ? a : b;
}
template <class T>
NINEFOLD_HD constexpr T smaller(T a, T b) {
  return a < b ? a : b;
}

/// 1 - e^-hazard, for any hazard from 0 up, within 1e-15 relative.
NINEFOLD_HD inline double failure_of(double hazard) { return -std::expm1(-hazard); }

/// -ln(1 - failure), for a probability from 0 to 1, within 1e-15 relative.
NINEFOLD_HD inline double hazard_of(double failure) { return -std::log1p(-failure); }

}  // namespace ninefold::kernels
