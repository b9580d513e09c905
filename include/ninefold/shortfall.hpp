#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace ninefold {

/// Why a goal was not met.
struct Shortfall {
  /// The lowest failure rate or probability reached, or the least makespan if only the deadline is
  /// missed. Absent if no design was found at all.
  std::optional<double> best_reached{};
  std::size_t limiting_task = 0;
  std::string reason{};
  /// The run was cut short before it had any answer. No task is then to blame.
  bool out_of_time = false;
  /// It is proven that no design exists. If false, one may.
  bool impossible = false;
};

}  // namespace ninefold
