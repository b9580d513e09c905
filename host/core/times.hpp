#pragma once

#include <cmath>
#include <cstddef>

#include "ninefold/model.hpp"

// The one rule by which times are compared, so that 0.1 + 0.2 meets a deadline of 0.3.
namespace ninefold {

/// The relative error that reading, converting and a few sums leave in a time.
inline constexpr double time_rounding = 1e-14;

/// The latest time that still counts as `time`. Each of `terms` additions may have cost one more bit.
inline double widened(Time time, std::size_t terms = 0) {
  return time.value() + (time_rounding + 0x1p-52 * static_cast<double>(terms)) * std::abs(time.value());
}

/// Whether `a` is earlier than `b` by more than rounding.
inline bool earlier(Time a, Time b) { return widened(a) < b.value(); }

/// The longest makespan that meets a deadline. A makespan may be a sum over all tasks and edges.
inline double latest_end(const Model& model, Time deadline) {
  return widened(deadline, model.tasks.size() + model.edges.size());
}

inline bool in_time(const Model& model, Time makespan, Time deadline) {
  return makespan <= latest_end(model, deadline);
}

}  // namespace ninefold
