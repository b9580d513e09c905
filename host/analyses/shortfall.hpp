#pragma once

#include <fmt/format.h>

#include "host/core/text.hpp"
#include "host/model/quantity_text.hpp"
#include "ninefold/schedule.hpp"
#include "ninefold/shortfall.hpp"

namespace ninefold::analyses {

/// A goal, or a figure that is held against `goal`, with its unit. A rate is shown in the goal's unit.
inline std::string risk_text(const Model& model, GoalKind kind, double figure, std::optional<double> goal,
                             int digits = 4) {
  if (kind == GoalKind::failure_per_hour) return per_hour_text(figure, digits);
  return kind == GoalKind::failure_rate ? RateUnit(model, goal).text(figure, digits)
                                        : rounded(figure, digits);
}

inline std::string missed_goal_text(const Model& model, GoalKind kind, double goal, double reached) {
  const int digits = digits_between(goal, reached);
  return fmt::format("the goal of {} is not met: the best {} reached is {}, which is {} the goal",
                     risk_text(model, kind, goal, goal, digits),
                     kind == GoalKind::failure_rate       ? "failure rate"
                     : kind == GoalKind::failure_per_hour ? "figure"
                                                          : "failure probability",
                     risk_text(model, kind, reached, goal, digits), relative_to(reached, goal));
}

/// For a deadline that no design met. `task` ends last in the shortest one, and none can end before `bound`.
inline Shortfall late_shortfall(const Model& model, std::size_t task, Time deadline, double makespan,
                                double bound, std::string_view limit = "deadline") {
  const int digits = digits_between(makespan, deadline.value());
  return {makespan, task,
          fmt::format("the {} of {} is not met: the best makespan reached is {}, which is {} that, and none "
                      "can be below {}; the limiting task is {}",
                      limit, with_unit(model, deadline, 13), with_unit(model, makespan, digits),
                      relative_to(makespan, deadline.value()), with_unit(model, bound, digits),
                      quote(model.tasks[task].name))};
}

/// Gives all runs that shortfall, or none. Gives whether there is one.
inline bool refuse_all(std::vector<ParetoRun>& runs, const std::optional<Shortfall>& obstacle) {
  for (ParetoRun& run : runs) run.shortfall = obstacle;
  return obstacle.has_value();
}

/// For a run that was stopped before it had `what`, such as "a schedule". No task is to blame.
inline Shortfall stopped_shortfall(std::string_view what) {
  return {std::nullopt, 0,
          fmt::format("the run was cut short before it had found and checked {}; allow more time", what),
          true};
}

}  // namespace ninefold::analyses
