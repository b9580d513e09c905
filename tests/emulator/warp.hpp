#pragma once

#include <bit>
#include <cstring>
#include <span>
#include <type_traits>

#include "tests/emulator/program.hpp"

namespace ninefold::emulator {

/// Of PTX instructions, and of accesses to global memory.
struct Counts {
  std::uint64_t launches = 0;
  std::uint64_t warps = 0;
  std::uint64_t warp_instructions = 0;
  std::uint64_t lane_instructions = 0;
  /// Of 32 bytes each, counted for each access.
  std::uint64_t sectors = 0;
  /// Of those sectors.
  std::uint64_t bytes_used = 0;
  /// The most instructions of one warp in one launch.
  std::uint64_t longest_warp = 0;
  /// In warps.
  std::uint64_t widest_launch = 0;
};

struct Warp {
  /// Lanes that go on at `next` until they come to `join`.
  struct Path {
    int next;
    int join;
    LaneMask lanes;
  };

  std::vector<std::uint64_t> registers;
  /// Lane after lane.
  std::vector<std::byte> locals;
  std::span<std::byte> shared;
  std::span<std::byte> parameters;
  std::vector<Path> paths;
  /// The calls that have not yet returned.
  std::vector<int> callers;
  LaneMask alive = 0;
  int gpu = 0;
  Counts* counts = nullptr;
  /// Since it started.
  std::uint64_t instructions = 0;

  template <class T>
  [[nodiscard]] T get(Operand operand, unsigned lane) const {
    T value;
    std::memcpy(&value, &registers[operand + lane], sizeof value);
    return value;
  }

  template <class T>
  void put(Operand operand, unsigned lane, T value) {
    std::uint64_t bits = 0;
    if constexpr (std::is_integral_v<T>) {
      bits = static_cast<std::uint64_t>(+value);
    } else {
      std::memcpy(&bits, &value, sizeof value);
    }
    registers[operand + lane] = bits;
  }

  [[nodiscard]] std::span<std::byte> local(unsigned lane) {
    return std::span(locals).subspan(lane * (locals.size() / warp_size), locals.size() / warp_size);
  }
};

template <class Work>
void for_lanes(LaneMask lanes, const Work& work) {
  for (; lanes != 0; lanes &= lanes - 1) work(static_cast<unsigned>(std::countr_zero(lanes)));
}

struct Launch {
  const Module* module;
  const Function* kernel;
  unsigned blocks;
  unsigned threads;
  std::size_t dynamic_shared_bytes;
  std::vector<std::byte> parameters;
  int gpu;
  /// Whether the warps of a block take their turns from the last.
  bool backwards;
};

/// Runs the blocks one after the other, each warp with its lanes in lockstep. Throws a Fault.
Counts run(Launch& launch);

}  // namespace ninefold::emulator
