#pragma once

#include <optional>
#include <vector>

#include "ninefold/model.hpp"

// What a schedule is worth when parts fail for good. docs/safety.md defines each figure.
namespace ninefold {

/// Failures in an hour of operation. Each figure is exact, or a proven upper bound.
struct HourlyFailure {
  /// The sum of the three parts.
  double total = 0;
  /// A proven lower bound on it.
  double low = 0;
  /// Absent if the model has no permanent rates. All figures then cover transient faults only.
  std::optional<double> permanent{};
  double transient = 0;
  double undetected = 0;
  /// If the model tolerates lost cycles: the total if it did not.
  std::optional<double> without_lost_cycles{};

  /// Whether the bounds agree to twelve digits.
  [[nodiscard]] bool exact() const { return total <= low * (1 + 1e-12); }
  /// Whether they lie within 1% of each other.
  [[nodiscard]] bool tight() const { return total <= low * 1.01; }
};

struct FaultFigures {
  /// Each loses a safety-related task by falling silent.
  std::vector<PlatformPart> single_points{};
  /// Each has a coverage below 1, and so can fail the function by one wrong value.
  std::vector<PlatformPart> undetected_single_points{};
  /// No set of this many permanent faults is fatal. Absent if no task is safety-related.
  std::optional<int> tolerates{};
  /// If false, there were too many larger sets to try, and it may tolerate more.
  bool tolerates_exact = true;
  /// It needs a period, a time unit and failure rates.
  std::optional<HourlyFailure> per_hour{};
};

}  // namespace ninefold
