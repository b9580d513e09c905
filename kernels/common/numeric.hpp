#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

#include "kernels/kernel.hpp"

// Stands before a loop of a few turns, which the device compiler would unroll at a loss.
#ifdef __CUDA_ARCH__
#define NINEFOLD_FEW _Pragma("unroll 1")
#else
#define NINEFOLD_FEW
#endif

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

/// The logarithm of a positive, normal number, within 2e-6. Unlike the library's, it is the same on every
/// back end.
NINEFOLD_HD inline double rough_log(double x) {
  std::int64_t bits = 0;
  std::memcpy(&bits, &x, sizeof bits);
  // Splits off the power of two that leaves a factor between √½ and √2.
  constexpr std::int64_t unit = std::int64_t{1} << 52U;
  const std::int64_t exponent = (bits + (0x3FF0000000000000 - 0x3FE6A09E667F3BCD)) / unit - 1023;
  bits -= exponent * unit;
  std::memcpy(&x, &bits, sizeof bits);
  const double z = (x - 1) / (x + 1);
  return 0.6931471805599453 * static_cast<double>(exponent) + z * (2 + z * z * (2.0 / 3 + z * z * 0.4));
}

/// base^exponent within 2%, for a result from 1e-2 to 1e2, and the same on every back end.
NINEFOLD_HD inline double rough_power(double base, double exponent) {
  double power = 1 + rough_log(base) * exponent / 1024;
  for (int i = 0; i < 10; ++i) power *= power;
  return power;
}

}  // namespace ninefold::kernels
