#pragma once

#include <Random123/philox.h>

#include <cstdint>

#include "kernels/kernel.hpp"

namespace ninefold::kernels {

/// The random numbers of one item of work. They depend on the seed and the item's coordinates
/// alone (Philox4x32-10), so not on the thread or the device that asks.
class Random {
 public:
  NINEFOLD_HD Random(std::uint64_t seed, std::uint32_t stream, std::uint64_t item)
      : key_{{static_cast<std::uint32_t>(seed), static_cast<std::uint32_t>(seed >> 32U)}},
        counter_{{0, static_cast<std::uint32_t>(item), static_cast<std::uint32_t>(item >> 32U), stream}} {}

  /// From 0 to `count` - 1, for a `count` up to 65536. Each is within 2^-16 of its share, and
  /// has it exactly if `count` is a power of two.
  NINEFOLD_HD int few(int count) {
    return static_cast<int>(bits16() * static_cast<std::uint32_t>(count) >> 16U);
  }

  /// From 0 to `count` - 1. Each is within 2^-32 of its share.
  NINEFOLD_HD int below(int count) {
    return static_cast<int>(bits32() * static_cast<std::uint64_t>(count) >> 32U);
  }

  /// Strictly between 0 and 1, in steps of 2^-32.
  NINEFOLD_HD double coarse_uniform() { return (static_cast<double>(bits32()) + 0.5) * 0x1p-32; }

  /// Strictly between 0 and 1, in steps of 2^-52.
  NINEFOLD_HD double uniform() { return (static_cast<double>(bits64() >> 12U) + 0.5) * 0x1p-52; }

  NINEFOLD_HD std::uint64_t bits64() {
    const std::uint64_t high = bits32();
    return high << 32U | bits32();
  }

 private:
  NINEFOLD_HD std::uint32_t bits32() {
    const std::uint32_t high = bits16();
    return high << 16U | bits16();
  }

  NINEFOLD_HD std::uint32_t bits16() {
    if (left_ == 0) refill();
    --left_;
    const auto bits = static_cast<std::uint32_t>(low_ & 0xFFFFU);
    low_ = low_ >> 16U | high_ << 48U;
    high_ >>= 16U;
    return bits;
  }

  NINEFOLD_HD void refill() {
    const philox4x32_ctr_t block = philox4x32_R(10, counter_, key_);
    ++counter_.v[0];
    low_ = static_cast<std::uint64_t>(block.v[1]) << 32U | block.v[0];
    high_ = static_cast<std::uint64_t>(block.v[3]) << 32U | block.v[2];
    left_ = 8;
  }

  philox4x32_key_t key_;
  philox4x32_ctr_t counter_;
  std::uint64_t low_ = 0;
  std::uint64_t high_ = 0;
  int left_ = 0;
};

/// For an item that draws many numbers and can afford few cycles for each: SplitMix64, started from bits of a
/// Random and the item's number.
class QuickRandom {
 public:
  NINEFOLD_HD QuickRandom(std::uint64_t key, std::uint32_t item)
      : state_(key + (std::uint64_t{item} << 32U)) {}

  /// From 0 to `count` - 1.
  NINEFOLD_HOT int below(int count) {
    return static_cast<int>(bits32() * static_cast<std::uint64_t>(count) >> 32U);
  }
  /// Strictly between 0 and 1, in steps of 2^-32.
  NINEFOLD_HOT double uniform() {
    return (static_cast<double>(static_cast<std::int64_t>(bits32())) + 0.5) * 0x1p-32;
  }

 private:
  NINEFOLD_HOT std::uint64_t bits32() {
    std::uint64_t bits = state_ += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9U;
    return (bits ^ bits >> 27U) * 0x94D049BB133111EBU >> 32U;
  }

  std::uint64_t state_;
};

}  // namespace ninefold::kernels
