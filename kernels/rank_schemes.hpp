#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "kernels/arrays.hpp"
#include "kernels/kernel.hpp"

namespace ninefold::kernels {

/// Levels 0 to 3 stand for ASIL A to D.
inline constexpr int scheme_levels = 4;
inline constexpr int scheme_slots = 5;

/// `high_count` replicas of level `high`, and `low_count` of level 0. With both, `high_count` is 1.
struct Scheme {
  int high = 0;
  int high_count = 0;
  int low_count = 0;

  [[nodiscard]] NINEFOLD_HD constexpr int size() const { return high_count + low_count; }
  [[nodiscard]] NINEFOLD_HD constexpr int level(int replica) const { return replica < high_count ? high : 0; }
};

/// The schemes of a task of a level, in the paper's order. A slot past them has size 0.
NINEFOLD_HD constexpr Scheme scheme_of(int level, int slot) {
  switch (level * scheme_slots + slot) {
    case 0:
      return {0, 0, 1};
    case 5:
      return {1, 1, 0};
    case 6:
      return {0, 0, 2};
    case 10:
      return {2, 1, 0};
    case 11:
      return {1, 1, 1};
    case 12:
      return {0, 0, 3};
    case 15:
      return {2, 1, 1};
    case 16:
      return {1, 2, 0};
    case 17:
      return {3, 1, 0};
    case 18:
      return {1, 1, 2};
    case 19:
      return {0, 0, 4};
    default:
      return {};
  }
}

/// The tasks of one or more models. Neighbouring tasks lie side by side, for lanes and for threads.
template <template <class> class Array>
struct BasicSchemeBatch {
  static constexpr int group = 8;

  std::int64_t tasks = 0;
  /// Of the model that has most.
  int ecus = 0;
  /// By task.
  Array<std::uint8_t> level{};
  /// A replica's rate × WCET, at `cell`. Infinite where it cannot run, and in the padding of the last group.
  Array<double> hazard{};

  [[nodiscard]] NINEFOLD_HD std::int64_t cell(std::int64_t task, int replica_level, int ecu) const {
    return ((task / group * scheme_levels + replica_level) * ecus + ecu) * group + task % group;
  }

  template <class Place>
  [[nodiscard]] constexpr BasicSchemeBatch<Viewed> view(Place&& place) const {
    return {tasks, ecus, place(level), place(hazard)};
  }
};

using SchemeBatch = BasicSchemeBatch<Owned>;

/// The ECU of each replica of a scheme, within a level by rising hazard. All 0 if not `possible`.
struct Placement {
  std::array<std::uint8_t, 4> ecu{};
  bool possible = false;

  friend bool operator==(const Placement&, const Placement&) = default;
};

struct RankedScheme {
  /// By RCS: pairs of ECU and level by rising hazard, then by ECU, then by level.
  Placement greedy;
  /// Of least failure probability. Of those within 1e-12, the one whose high replica has least hazard.
  Placement exact;

  friend bool operator==(const RankedScheme&, const RankedScheme&) = default;
};

/// Gives [task × scheme_slots + slot].
using RankSchemesKernel = std::vector<RankedScheme>(const Context&, const SchemeBatch&);
inline Width rank_schemes_width(const SchemeBatch& batch) {
  return {static_cast<std::size_t>(batch.tasks), wide_items};
}
NINEFOLD_DECLARE_KERNEL(rank_schemes, RankSchemesKernel)

}  // namespace ninefold::kernels
