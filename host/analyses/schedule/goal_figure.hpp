#pragma once

#include <cmath>

#include "ninefold/schedule.hpp"

// Which figure a goal limits, for the checker and the solvers alike.
namespace ninefold::analyses::schedule {

/// The figure that a goal of this kind limits; NaN if it is not known.
inline double goal_figure(const ScheduleFigures& figures, GoalKind kind,
                          const std::optional<FaultFigures>& faults = {}) {
  if (kind == GoalKind::failure_per_hour) return faults && faults->per_hour ? faults->per_hour->total : NAN;
  return kind == GoalKind::failure_rate ? figures.failure_rate.value() : figures.failure_probability.value();
}
/// What a curve sets against that figure; lower is better.
inline double front_cost(const ScheduleFigures& figures) {
  return figures.table ? -figures.table->slack : figures.makespan.value();
}
/// `goal_figure`, or one of its bounds.
double bounded_figure(const ScheduleCheck& checked, GoalKind kind, Probability ProbabilityBounds::*side);

Rate rate_of(Probability failure, Time utilization);

/// Proven, missed, or, between the bounds of a direct schedule, undecided.
GoalStatus goal_status(const ScheduleCheck& checked, GoalKind kind, double goal);

}  // namespace ninefold::analyses::schedule
