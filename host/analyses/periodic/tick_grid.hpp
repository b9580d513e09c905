#pragma once

#include <vector>

#include "host/analyses/periodic/timing.hpp"

namespace ninefold::analyses::periodic {

/// Turns times into ticks: exactly if they are decimals that share a grid, and else with 15 digits of the
/// longest.
class TickGrid {
 public:
  explicit TickGrid(const std::vector<double>& times);

  /// Ticks in a unit of time.
  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] bool exact() const { return exact_; }
  [[nodiscard]] Ticks ticks(double time, bool round_up) const;

 private:
  double scale_ = 1;
  bool exact_ = true;
};

}  // namespace ninefold::analyses::periodic
