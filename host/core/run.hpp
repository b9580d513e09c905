#pragma once

#include <atomic>
#include <chrono>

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
  void report(double share_done) const;

 private:
  bool poll();

  RunControl control_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<bool> stopped_ = false;
  kernels::Context context_;
};

}  // namespace ninefold
