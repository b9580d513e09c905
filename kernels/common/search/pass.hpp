#pragma once

#include <array>
#include <cstdint>

#include "kernels/common/numeric.hpp"

// One pass over a list of steps times 32 variants of a timetable, a lane each. All lanes take the same steps
// on the same clocks, so a pass needs no gather, scatter or branch: a lane only skips the steps that it
// lacks.
namespace ninefold::kernels::searching {

inline constexpr int lane_count = 32;
inline constexpr std::uint32_t all_lanes = ~0U;

/// Time in a pass. Sums stop at the largest value.
using Ticks = std::uint16_t;
inline constexpr int most_ticks = 65535;

/// A moment in each lane: when a resource is free, a router fires, or a replica is ready and then ends.
struct Clock {
  std::array<Ticks, lane_count> lane;
};

/// The resource of a step that is in nobody's way. It stays 0, since what would go there goes to `no_clock`.
inline constexpr int idle_clock = 0;
inline constexpr int no_clock = 1;
/// The processors follow, and then the links.
inline constexpr int first_resource = 2;

/// A replica or a hop. It starts after `from` and `resource`, and holds back `resource` and `to`.
struct Step {
  std::uint32_t lanes;
  int from;
  int resource;
  int to;
  Ticks ticks;
};

struct Pass {
  const Step* steps;
  /// The steps to take, in order.
  const int* list;
  int length;
  Clock* clocks;
  int processors;
  int links;
  /// Of all lanes but the first, which keeps the true times. See `later`.
  Ticks softness;

  /// The start of time: so late that a skipped step, which ends at 0, holds nothing back.
  [[nodiscard]] NINEFOLD_HD Ticks origin() const { return static_cast<Ticks>(2 * softness + 2); }
};

/// The later of two moments, and up to `softness` more if they are close. The makespan is flat under most
/// moves; this gives it a slope wherever a wait is nearly critical.
NINEFOLD_HD inline int later(int a, int b, int softness) {
  return larger(larger(a, b), smaller((a + b + 1) / 2 + softness, most_ticks));
}

/// The definition of a pass, for one lane. Gives the end of the last processor.
NINEFOLD_HD inline Ticks time_lane(const Pass& pass, int lane) {
  const auto clock = [&](int index) -> Ticks& { return pass.clocks[index].lane[lane]; };
  const int softness = lane == 0 ? 0 : pass.softness;
  clock(idle_clock) = 0;
  for (int i = 0; i < pass.processors + pass.links; ++i) clock(first_resource + i) = pass.origin();
  for (int i = 0; i < pass.length; ++i) clock(pass.steps[pass.list[i]].to) = pass.origin();
  for (int i = 0; i < pass.length; ++i) {
    const Step& step = pass.steps[pass.list[i]];
    if ((step.lanes >> static_cast<unsigned>(lane) & 1U) == 0) continue;
    const int end = smaller(later(clock(step.from), clock(step.resource), softness) + step.ticks, most_ticks);
    clock(larger(step.resource, no_clock)) = static_cast<Ticks>(end);
    clock(step.to) = static_cast<Ticks>(later(clock(step.to), end, softness));
  }
  int last = 0;
  for (int p = 0; p < pass.processors; ++p) last = later(last, clock(first_resource + p), softness);
  return static_cast<Ticks>(last);
}

}  // namespace ninefold::kernels::searching
