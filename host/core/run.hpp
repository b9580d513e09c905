#pragma once

#include <atomic>
#include <chrono>
#include <mutex>

#include "kernels/kernel.hpp"
#include "ninefold/control.hpp"
#include "ninefold/executor.hpp"

namespace ninefold {

/// One call of an analysis: where it runs, and whether it has been told to stop.
class Run {
 public:
  Run(const Executor& executor, RunControl control);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  [[nodiscard]] const kernels::Context& context() const { return context_; }
  /// Whether any caller of `context().should_stop` has been told to stop.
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

  bool poll();
  void advance(double work);

  RunControl control_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<bool> stopped_ = false;
  mutable std::mutex stage_mutex_;
  mutable Stage stage_;
  kernels::Context context_;
};

}  // namespace ninefold
