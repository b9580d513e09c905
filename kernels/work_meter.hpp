#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <utility>

namespace ninefold::kernels {

/// Unwinds work that a stopped run has no time left for. It never leaves an analysis.
struct Abandoned : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "the work was abandoned after a stop"; }
};

/// Hears of steps of work, each of a few nanoseconds, from several threads at once. May throw Abandoned.
using Spend = std::function<void(std::size_t)>;

/// Counts the work of one thread, and passes it on in batches. Every loop that can run long adds to one.
class WorkMeter {
 public:
  static constexpr std::size_t batch = 4096;

  /// For work that cannot be stopped.
  WorkMeter() = default;
  explicit WorkMeter(const Spend& spend) : spend_(&spend) {}

  void add(std::size_t steps) const {
    if ((pending_ += steps) >= batch) report();
  }

  /// For a sort: `compare`, with each call counted.
  template <class Compare>
  [[nodiscard]] auto counting(Compare compare) const {
    return [this, compare](const auto& a, const auto& b) {
      add(2);
      return compare(a, b);
    };
  }

 private:
  [[gnu::noinline]] void report() const {
    const std::size_t steps = std::exchange(pending_, 0);
    if (spend_ != nullptr) (*spend_)(steps);
  }

  const Spend* spend_ = nullptr;
  /// The first batch is paid in advance, so that many short-lived meters hide no work.
  mutable std::size_t pending_ = batch;
};

}  // namespace ninefold::kernels
