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
  /// In a window: it starts no sooner than this, and the end comes no sooner than this after it.
  Ticks lead = 0;
  Ticks trail = 0;
};

struct Pass {
  const Step* steps;
  /// The steps to take, in order.
  const int* list;
  int length;
  Clock* clocks;
  int processors;
  /// With the links.
  int resources;
  /// Whether the steps are only a window of the timetable.
  bool window;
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

/// Calls `reset(clock)` for all that a pass reads, some of them more than once.
template <class Reset>
NINEFOLD_HOT inline void for_each_clock(const Pass& pass, const Reset& reset) {
  const Step* steps = pass.steps;
  const int* list = pass.list;
  const int length = pass.length;
  const bool few_links = pass.resources < length;
  for (int i = 0; i < (few_links ? pass.resources : pass.processors); ++i) reset(first_resource + i);
  for (int i = 0; i < length; ++i) reset(steps[list[i]].to);
  for (int i = 0; !few_links && i < length; ++i) reset(larger(steps[list[i]].resource, no_clock));
  for (int i = 0; pass.window && i < length; ++i) reset(steps[list[i]].from);
}

/// The definition of a pass, for one lane. Gives the end of the last processor, or in a window the last
/// trail.
NINEFOLD_HD inline Ticks time_lane(const Pass& pass, int lane) {
  const auto clock = [&](int index) -> Ticks& { return pass.clocks[index].lane[lane]; };
  const int softness = lane == 0 ? 0 : pass.softness;
  clock(idle_clock) = 0;
  for_each_clock(pass, [&](int index) { clock(index) = pass.origin(); });
  int last = pass.origin();
  for (int i = 0; i < pass.length; ++i) {
    const Step& step = pass.steps[pass.list[i]];
    if ((step.lanes >> static_cast<unsigned>(lane) & 1U) == 0) continue;
    const int ready = pass.window
                          ? larger<int>(clock(step.from), smaller(step.lead + pass.origin(), most_ticks))
                          : clock(step.from);
    const int end = smaller(later(ready, clock(step.resource), softness) + step.ticks, most_ticks);
    clock(larger(step.resource, no_clock)) = static_cast<Ticks>(end);
    clock(step.to) = static_cast<Ticks>(later(clock(step.to), end, softness));
    if (pass.window) last = later(last, smaller(end + step.trail, most_ticks), softness);
  }
  for (int p = 0; !pass.window && p < pass.processors; ++p)
    last = later(last, clock(first_resource + p), softness);
  return static_cast<Ticks>(last);
}

}  // namespace ninefold::kernels::searching
