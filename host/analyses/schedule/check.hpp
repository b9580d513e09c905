#pragma once

#include "host/core/stopping.hpp"
#include "ninefold/check.hpp"

namespace ninefold::analyses::schedule {

/// `check`, for a model that has passed `validate` and `require_schedule_inputs`.
ScheduleCheck check_schedule(const Model& model, const Schedule& schedule, const WorkMeter& meter = {});

/// Holds a schedule that has figures to the period. Adds its fault figures, and compares them with any stated
/// ones.
void check_in_operation(const Model& model, const Schedule& schedule,
                        const std::optional<FaultFigures>& stated, ScheduleCheck& checked);

/// The figure that a goal of this kind limits.
inline double goal_figure(const ScheduleFigures& figures, GoalKind kind) {
  return kind == GoalKind::failure_rate ? figures.failure_rate.value() : figures.failure_probability.value();
}

Rate rate_of(Probability failure, Time utilization);

/// Proven, missed, or, between the bounds of a direct schedule, undecided.
GoalStatus goal_status(const ScheduleCheck& checked, GoalKind kind, double goal);

}  // namespace ninefold::analyses::schedule
