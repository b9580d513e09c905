#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

// Schedulability on one processor, in whole ticks below 2^52. Sums saturate at `unbounded`.
namespace ninefold::analyses::periodic {

using Ticks = std::int64_t;
inline constexpr Ticks unbounded = Ticks{1} << 62;

inline Ticks plus(Ticks a, Ticks b) { return a >= unbounded - b ? unbounded : a + b; }

inline Ticks times(Ticks count, Ticks each) {
  Ticks product = 0;
  return __builtin_mul_overflow(count, each, &product) || product > unbounded ? unbounded : product;
}

/// For a dividend of 0 or more. Up to 2^52 a division of doubles is exact, and many processors are far
/// quicker at it.
inline Ticks quotient(Ticks dividend, Ticks divisor) {
  return (dividend | divisor) >> 52 != 0
             ? dividend / divisor
             : static_cast<Ticks>(static_cast<double>(dividend) / static_cast<double>(divisor));
}

struct Periodic {
  /// Its place in the model.
  std::size_t task = 0;
  Ticks period = 0;
  Ticks deadline = 0;
  Ticks offset = 0;
  Ticks jitter = 0;
  /// Lower is more urgent; equals may delay each other.
  std::int64_t priority = 0;
  /// Of a job with no fault, and of each of up to `recoveries` recoveries.
  Ticks cost = 0;
  Ticks recovery = 0;
  int recoveries = 0;

  [[nodiscard]] Ticks cost_with(int count) const {
    return plus(cost, times(count < recoveries ? count : recoveries, recovery));
  }
};

using TaskSet = std::span<const Periodic>;

struct Dispatch {
  bool edf = false;
  bool preemptive = true;
};

/// Which recoveries the analysis must find time for.
struct Faults {
  /// Up to this many in every job.
  int in_each_job = 0;
  /// Or else one in each such interval, if it is above 0.
  Ticks least_interval = 0;
};

/// Absent if it is over `unbounded`.
std::optional<Ticks> hyperperiod(TaskSet tasks);

/// By task: the longest time from a release to the end of its job, under sporadic release.
std::vector<Ticks> response_times(TaskSet tasks, Dispatch dispatch, Faults faults);

/// Likewise, if a job that needs its n-th recovery drops all tasks that have fewer. It is AMC-rtb under
/// fixed priorities. Under EDF it is the test of EDF-VD, which bounds a response by the deadline alone.
std::vector<Ticks> level_response_times(TaskSet tasks, bool edf);

struct Slice {
  std::size_t task;
  Ticks start;
  Ticks end;
};

struct FaultFreeRun {
  /// By task: the longest from release to end, and from start to end.
  std::vector<Ticks> responses;
  std::vector<Ticks> spans;
  /// The first few hundred.
  std::vector<Slice> slices;
};

/// Plays the schedule of strictly periodic releases, each job with `recoveries` recoveries, until it
/// repeats. Absent if that takes too many jobs, or never happens.
std::optional<FaultFreeRun> play(TaskSet tasks, Dispatch dispatch, int recoveries);

}  // namespace ninefold::analyses::periodic
