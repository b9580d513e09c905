#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <utility>

namespace ninefold::analyses::periodic {

/// Leaves an analysis that has been told to stop.
struct CutShort : std::exception {};

/// Counts the steps of all loops of one analysis. A step is one look at one task, of a few nanoseconds.
class Work {
 public:
  static constexpr std::int64_t steps_between_polls = 1 << 16;

  explicit Work(std::function<bool()> should_stop) : should_stop_(std::move(should_stop)) {}

  /// Throws CutShort.
  void spend(std::int64_t steps) {
    done_ += steps;
    if (done_ < next_poll_) return;
    if (should_stop_()) throw CutShort();
    next_poll_ = done_ + steps_between_polls;
  }

  [[nodiscard]] std::int64_t done() const { return done_; }

 private:
  std::function<bool()> should_stop_;
  std::int64_t done_ = 0;
  std::int64_t next_poll_ = 0;
};

}  // namespace ninefold::analyses::periodic
