#pragma once

#include <atomic>
#include <functional>
#include <optional>

namespace ninefold {

/// Lets a caller watch an analysis and cut it short. A run that was cut short returns the best
/// verified result so far, with `complete` false. If it has none, its shortfall says so.
struct RunControl {
  std::optional<double> time_limit_seconds{};
  /// Set it from any thread, or from a signal handler.
  const std::atomic<bool>* interrupt = nullptr;
  /// Receives the share of the work done, from 0 to 1. Calls never overlap, but may come from any thread.
  std::function<void(double)> progress{};
};

}  // namespace ninefold
