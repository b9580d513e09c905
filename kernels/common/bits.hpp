#pragma once

#include <cstdint>

#include "kernels/kernel.hpp"

namespace ninefold::kernels {

/// `bits` must not be 0.
NINEFOLD_HD inline int lowest_bit(std::uint32_t bits) {
#ifdef __CUDA_ARCH__
  return __ffs(static_cast<int>(bits)) - 1;
#else
  return __builtin_ctz(bits);
#endif
}

/// Of a number below 256, without an instruction that not every x86-64 has.
NINEFOLD_HD inline int count_bits(std::uint32_t bits) {
  return static_cast<int>((bits * 0x08040201U >> 3U & 0x11111111U) * 0x11111111U >> 28U);
}

NINEFOLD_HD constexpr std::uint32_t bit(int place) { return 1U << static_cast<unsigned>(place); }
NINEFOLD_HD constexpr bool has_bit(std::uint32_t bits, int place) { return (bits & bit(place)) != 0; }

/// The places of the set bits, for a range-based loop.
struct SetBits {
  std::uint32_t rest;

  [[nodiscard]] NINEFOLD_HD SetBits begin() const { return *this; }
  [[nodiscard]] NINEFOLD_HD static SetBits end() { return {0}; }
  NINEFOLD_HD int operator*() const { return lowest_bit(rest); }
  NINEFOLD_HD void operator++() { rest &= rest - 1; }
  NINEFOLD_HD bool operator!=(const SetBits& other) const { return rest != other.rest; }
};

}  // namespace ninefold::kernels
