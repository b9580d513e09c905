#pragma once

#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "host/analyses/periodic/work.hpp"

// Schedulability on one processor, in whole ticks below 2^58. Sums saturate at `unbounded`.
namespace ninefold::analyses::periodic {

using Ticks = std::int64_t;
inline constexpr Ticks unbounded = Ticks{1} << 62;
/// In place of a response time, where the search for it gave up before it could tell.
inline constexpr Ticks undecided = unbounded + 1;

inline Ticks plus(Ticks a, Ticks b) { return a >= unbounded - b ? unbounded : a + b; }

inline Ticks times(Ticks count, Ticks each) {
  Ticks product = 0;
  return __builtin_mul_overflow(count, each, &product) || product > unbounded ? unbounded : product;
}

inline Ticks common_multiple(Ticks a, Ticks b) { return a == unbounded ? a : times(a / std::gcd(a, b), b); }

/// For a dividend of 0 or more. Up to 2^52 a division of doubles is exact, and many processors are far
/// quicker at it.
inline Ticks quotient(Ticks dividend, Ticks divisor) {
  return (dividend | divisor) >> 52 != 0
             ? dividend / divisor
             : static_cast<Ticks>(static_cast<double>(dividend) / static_cast<double>(divisor));
}

/// The most releases, a period apart, in a half-open interval.
inline Ticks jobs_within(Ticks length, Ticks period) {
  return length <= 0 ? 0 : length <= period ? 1 : quotient(length - 1, period) + 1;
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
  /// The longest wait for less urgent work.
  Ticks blocking = 0;

  /// Whether faults can make its jobs longer.
  [[nodiscard]] bool recovers() const { return recoveries > 0 && recovery > 0; }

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
  /// Or else this many in a busy window, however close they come.
  int in_each_window = 0;
};

/// By task, under sporadic release.
struct Bounds {
  /// From the arrival of a job to its end.
  std::vector<Ticks> responses;
  /// The length of a busy window that holds one of its jobs. Only for `Faults::in_each_window`.
  std::vector<Ticks> windows;
};

Bounds fixed_priority_bounds(TaskSet tasks, bool preemptive, Faults faults, Work& work);
Bounds earliest_deadline_bounds(TaskSet tasks, bool preemptive, Faults faults, Work& work);

inline Bounds bounds_of(TaskSet tasks, Dispatch dispatch, Faults faults, Work& work) {
  return (dispatch.edf ? earliest_deadline_bounds : fixed_priority_bounds)(tasks, dispatch.preemptive, faults,
                                                                           work);
}

/// Response times under fixed priorities, if a job that needs its n-th recovery drops all tasks that have
/// fewer (AMC-rtb). One that is not shown to be within its deadline is `unbounded`.
std::vector<Ticks> adaptive_response_times(TaskSet tasks, Work& work);

/// How EDF meets all deadlines if tasks are dropped likewise (EDF-VD).
struct VirtualDeadlines {
  /// With the deadlines that order their jobs at first. Empty if the real ones will do.
  std::vector<Periodic> tasks{};
  /// Their ticks are this many times finer.
  Ticks refinement = 1;
};

/// Absent if the test fails, which is sufficient only.
std::optional<VirtualDeadlines> virtual_deadlines(TaskSet tasks, Work& work);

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
std::optional<FaultFreeRun> play(TaskSet tasks, Dispatch dispatch, int recoveries, Work& work);

}  // namespace ninefold::analyses::periodic
