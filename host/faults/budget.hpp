#pragma once

#include "host/core/stopping.hpp"

namespace ninefold::faults {

/// A method has used up its steps. Another, or a looser bound, takes its place.
struct OverBudget : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "the work is over its budget"; }
};

/// Work is limited by counting steps, never by the clock, so that every machine gives the same figures.
class Budget {
 public:
  Budget(std::size_t steps, const WorkMeter& meter) : limit_(steps), meter_(meter) {}

  void spend(std::size_t steps) {
    meter_.add(steps);
    if ((spent_ += steps) > limit_) throw OverBudget();
  }
  [[nodiscard]] std::size_t spent() const { return spent_; }

 private:
  std::size_t limit_;
  std::size_t spent_ = 0;
  WorkMeter meter_;
};

}  // namespace ninefold::faults
