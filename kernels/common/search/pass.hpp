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
struct alignas(8) Step {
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

/// Calls `reset(clock)` for all that a pass reads, some of them more than once. Several threads may share the
/// work, each with its own `rank` below `size`.
template <class Reset>
NINEFOLD_HOT inline void for_each_clock(const Pass& pass, const Reset& reset, int rank = 0, int size = 1) {
  const Step* steps = pass.steps;
  const int* list = pass.list;
  const int length = pass.length;
  const bool few_links = pass.resources < length;
  for (int i = rank; i < (few_links ? pass.resources : pass.processors); i += size) reset(first_resource + i);
  for (int i = rank; i < length; i += size) reset(steps[list[i]].to);
  for (int i = rank; !few_links && i < length; i += size) reset(larger(steps[list[i]].resource, no_clock));
  for (int i = rank; pass.window && i < length; i += size) reset(steps[list[i]].from);
}

/// One lane's share of a pass, once the clocks are reset.
class LaneTimer {
 public:
  NINEFOLD_HD LaneTimer(const Pass& pass, int lane)
      : pass_(pass), lane_(lane), softness_(lane == 0 ? 0 : pass.softness), last_(pass.origin()) {}

  [[nodiscard]] NINEFOLD_HD Ticks& clock(int index) const { return pass_.clocks[index].lane[lane_]; }
  [[nodiscard]] NINEFOLD_HD bool has(const Step& step) const {
    return (step.lanes >> static_cast<unsigned>(lane_) & 1U) != 0;
  }

  NINEFOLD_HD void take(const Step& step) {
    const int ready = pass_.window
                          ? larger<int>(clock(step.from), smaller(step.lead + pass_.origin(), most_ticks))
                          : clock(step.from);
    const int end = smaller(later(ready, clock(step.resource), softness_) + step.ticks, most_ticks);
    clock(larger(step.resource, no_clock)) = static_cast<Ticks>(end);
    clock(step.to) = static_cast<Ticks>(later(clock(step.to), end, softness_));
    if (pass_.window) last_ = later(last_, smaller(end + step.trail, most_ticks), softness_);
  }

  /// That of the last processor, or in a window the last trail.
  [[nodiscard]] NINEFOLD_HD Ticks end() const {
    int last = last_;
    for (int p = 0; !pass_.window && p < pass_.processors; ++p)
      last = later(last, clock(first_resource + p), softness_);
    return static_cast<Ticks>(last);
  }

 private:
  Pass pass_;
  int lane_;
  int softness_;
  int last_;
};

/// The definition of a pass, for one lane.
inline Ticks time_lane(const Pass& pass, int lane) {
  LaneTimer timer(pass, lane);
  timer.clock(idle_clock) = 0;
  for_each_clock(pass, [&](int index) { timer.clock(index) = pass.origin(); });
  for (int i = 0; i < pass.length; ++i) {
    if (timer.has(pass.steps[pass.list[i]])) timer.take(pass.steps[pass.list[i]]);
  }
  return timer.end();
}

}  // namespace ninefold::kernels::searching
