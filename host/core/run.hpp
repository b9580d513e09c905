#pragma once

#include <atomic>
#include <chrono>
#include <mutex>

#include "host/core/stopping.hpp"
#include "kernels/kernel.hpp"
#include "ninefold/control.hpp"
#include "ninefold/executor.hpp"

namespace ninefold {

/// One call of an analysis: where it runs, and whether it has been told to stop.
///
/// After a stop, searches wind up, and what they have found is laid out and checked. That must fit into a
/// grace period; then the meters throw Abandoned, and the analysis returns what it has verified.
class Run {
 public:
  /// The grace ends after `grace_seconds`, but never before the least steps or after the most. So a small
  /// model gets its answer however busy the machine is.
  static constexpr double grace_seconds = 0.4;
  static constexpr std::size_t least_grace_steps = 5'000'000;
  static constexpr std::size_t most_grace_steps = 400'000'000;
  Run(const Executor& executor, RunControl control);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  [[nodiscard]] const kernels::Context& context() const { return context_; }
  [[nodiscard]] const Executor& executor() const { return executor_; }
  /// For the group's members, each of which then keeps to its own thread.
  [[nodiscard]] Executor executor_in(kernels::LaunchGroup& group) const;
  /// For one of so many workers whose batches are on the GPUs at the same time.
  [[nodiscard]] Executor executor_among(int members, int threads) const;
  [[nodiscard]] WorkMeter meter() const { return context_.meter(); }
  /// For batches that are too narrow for a GPU.
  [[nodiscard]] kernels::Context on_host() const {
    kernels::Context narrow = context_;
    if (narrow.backend == Backend::cuda) narrow.backend = Backend::cpu;
    return narrow;
  }
  /// For work that the result can do without: it gets only `steps` of the grace.
  [[nodiscard]] kernels::Context dispensable(std::size_t steps = least_grace_steps) const;
  [[nodiscard]] bool has_time_limit() const { return control_.time_limit_seconds.has_value(); }
  /// Whether any work has been told to stop, or was abandoned.
  [[nodiscard]] bool cut_short() const { return stopped_; }
  /// For another analysis that is called as part of this one.
  [[nodiscard]] RunControl remaining() const;
  /// Says that the next `share` of the analysis is `work` long, in the unit of `context().on_work`.
  void begin_stage(double share, double work) const;

 private:
  struct Stage {
    double share_before = 0;
    double share = 0;
    double work = 0;
    double done = 0;
  };

  [[nodiscard]] double elapsed() const;
  bool stop_is_due() const;
  bool poll() const;
  void spend(std::size_t steps) const;
  [[noreturn]] void abandon() const;
  void advance(double work);
  void report() const;

  Executor executor_;
  RunControl control_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  /// In seconds from the start.
  mutable std::atomic<double> due_since_ = kernels::infinity;
  mutable std::atomic<std::size_t> grace_steps_ = 0;
  mutable std::atomic<bool> stopped_ = false;
  /// Work that cannot tell how far it has got still shows that it is alive.
  static constexpr double seconds_between_reports = 0.5;
  mutable std::atomic<double> next_report_ = seconds_between_reports;
  mutable std::mutex stage_mutex_;
  mutable Stage stage_;
  kernels::Context context_;
};

}  // namespace ninefold
