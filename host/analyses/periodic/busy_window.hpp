#pragma once

#include <algorithm>

#include "host/analyses/periodic/timing.hpp"

// What the response-time analyses share: the work that arrives in a window, and where the window closes.
namespace ninefold::analyses::periodic {

/// Work that arrives once a period, up to `jitter` late.
struct Stream {
  Ticks period = unbounded;
  Ticks jitter = 0;
  Ticks cost = 0;

  [[nodiscard]] Ticks within(Ticks length) const { return times(jobs_within(length + jitter, period), cost); }
  [[nodiscard]] double load() const { return static_cast<double>(cost) / static_cast<double>(period); }
};

using Streams = std::span<const Stream>;

/// The recoveries that `faults` allows beside those in each job, if none takes more than `longest`.
/// A job that blocks may have been struck up to `lead` before the window opened.
inline Stream recovery_stream(Faults faults, Ticks longest, Ticks lead) {
  return faults.least_interval > 0 ? Stream{faults.least_interval, lead, longest}
                                   : Stream{unbounded, 0, times(faults.in_each_window, longest)};
}

inline Ticks longest_recovery(const Periodic& task) { return task.recoveries > 0 ? task.recovery : 0; }

/// What a window must hold: a fixed amount, recoveries, and the jobs that arrive up to `shift` after its end.
struct Demand {
  Ticks fixed = 0;
  Streams jobs{};
  Ticks shift = 0;
  Stream recoveries{};

  [[nodiscard]] Ticks within(Ticks length) const {
    Ticks total = recoveries.cost == 0 ? fixed : plus(fixed, recoveries.within(std::max<Ticks>(length, 1)));
    for (const Stream& stream : jobs) total = plus(total, stream.within(length + shift));
    return total;
  }
};

/// How a utilization compares with 1. Neither holds if it is too close to tell.
struct Load {
  bool fits = false;
  bool over = false;
  /// The hyperperiod, if it took that to tell. A busy window need not close then, but it repeats.
  Ticks cycle = unbounded;
};

/// `estimate` is the sum of the loads of `jobs`.
Load load_of(double estimate, Streams jobs, const Stream& recoveries, Work& work);

/// A utilization a hair below 1 can make a window astronomically long, so a search has an allowance of steps.
class Search {
 public:
  Search(Work& work, std::size_t tasks) : work_(work), tasks_(static_cast<std::int64_t>(tasks)) { renew(); }

  void renew() { left_ = std::max(allowance, 1000 * tasks_); }
  /// Leaves the next task a small share, whatever those before it took.
  void top_up() { left_ = std::max({left_, allowance / 100, 1000 * tasks_}); }
  [[nodiscard]] bool exhausted() const { return left_ <= 0; }

  /// Gives whether any steps are left.
  bool spend(std::size_t steps) {
    work_.spend(static_cast<std::int64_t>(steps) + 1);
    left_ -= static_cast<std::int64_t>(steps) + 1;
    return left_ > 0;
  }

  /// The least length from `start` on that holds its demand, or some length over `limit` if that one is.
  /// Else `undecided`.
  Ticks close(const Demand& demand, Ticks start, Ticks limit = unbounded);
  /// The last window was at least this long.
  [[nodiscard]] Ticks reached() const { return reached_; }

 private:
  static constexpr std::int64_t allowance = 30'000'000;

  Work& work_;
  std::int64_t tasks_;
  std::int64_t left_ = 0;
  Ticks reached_ = 0;
};

}  // namespace ninefold::analyses::periodic
