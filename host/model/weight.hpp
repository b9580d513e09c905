#pragma once

#include <optional>

#include "ninefold/model.hpp"

namespace ninefold {

/// As written; the mean where it differs by place.
inline std::optional<double> mean_time(const Timing& timing) {
  if (timing.empty()) return std::nullopt;
  if (timing.everywhere()) return timing.everywhere()->value();
  double sum = 0;
  for (const Timing::Entry& entry : timing.entries()) sum += entry.time.value();
  return sum / static_cast<double>(timing.entries().size());
}

/// A task that only has ASIL levels weighs what it does at its own.
inline std::optional<double> mean_weight(const Task& task) {
  for (const AsilLevel& level : task.levels) {
    if (task.wcet.empty() && level.asil == task.asil) return mean_time(level.wcet);
  }
  return mean_time(task.wcet);
}

}  // namespace ninefold
