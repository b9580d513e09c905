#pragma once

#include <array>
#include <cstdint>

#include "kernels/kernel.hpp"

namespace ninefold::kernels {

/// Without the instruction for it, which the baseline of x86-64 lacks.
NINEFOLD_HD inline int bits_in(std::uint64_t word) {
  word -= word >> 1U & 0x5555555555555555U;
  word = (word & 0x3333333333333333U) + (word >> 2U & 0x3333333333333333U);
  return static_cast<int>(((word + (word >> 4U)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U >> 56U);
}

/// One block of fault scenarios, a bit each.
struct alignas(16) ScenarioSet {
  static constexpr int size = 128;

  std::uint64_t low = 0;
  std::uint64_t high = 0;

  NINEFOLD_HD static ScenarioSet all() { return ~ScenarioSet{}; }
  NINEFOLD_HD ScenarioSet operator~() const { return {~low, ~high}; }
  NINEFOLD_HD ScenarioSet operator&(ScenarioSet other) const { return {low & other.low, high & other.high}; }
  NINEFOLD_HD ScenarioSet operator|(ScenarioSet other) const { return {low | other.low, high | other.high}; }
  NINEFOLD_HD ScenarioSet operator-(ScenarioSet other) const { return *this & ~other; }
  NINEFOLD_HD void operator&=(ScenarioSet other) { *this = *this & other; }
  NINEFOLD_HD void operator|=(ScenarioSet other) { *this = *this | other; }

  [[nodiscard]] NINEFOLD_HD bool any() const { return (low | high) != 0; }
  [[nodiscard]] NINEFOLD_HD int count() const { return any() ? bits_in(low) + bits_in(high) : 0; }
  [[nodiscard]] NINEFOLD_HD bool has(int bit) const {
    return ((bit < 64 ? low : high) >> bit % 64 & 1U) != 0;
  }
  NINEFOLD_HD void add(int bit) { (bit < 64 ? low : high) |= std::uint64_t{1} << bit % 64; }

  /// Removes the lowest bit, of which there must be one, and gives its number.
  NINEFOLD_HD int pop() {
    const int first = low != 0 ? 0 : 64;
    std::uint64_t& word = low != 0 ? low : high;
    const int bit = bits_in(~word & (word - 1));
    word &= word - 1;
    return first + bit;
  }
};

}  // namespace ninefold::kernels
