#pragma once

#include <fmt/format.h>

#include "host/core/text.hpp"
#include "ninefold/model.hpp"
#include "ninefold/shortfall.hpp"

namespace ninefold::analyses {

/// For a deadline that no design met. `task` ends last in the shortest one, and none can end before `bound`.
inline Shortfall late_shortfall(const Model& model, std::size_t task, Time deadline, double makespan,
                                double bound, std::string_view limit = "deadline") {
  return {makespan, task,
          fmt::format("the {} of {} is not met: the best makespan reached is {}, and none can be below "
                      "{:.6g}; the limiting task is {}",
                      limit, deadline.value(), makespan, bound, quote(model.tasks[task].name))};
}

/// For a run that was stopped before it had `what`, such as "a schedule". No task is to blame.
inline Shortfall stopped_shortfall(std::string_view what) {
  return {std::nullopt, 0,
          fmt::format("the run was cut short before it had found and checked {}; allow more time", what),
          true};
}

}  // namespace ninefold::analyses
