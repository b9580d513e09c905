#pragma once

#include <cmath>

#include "host/core/run.hpp"
#include "ninefold/check.hpp"

namespace ninefold::analyses::schedule {

/// `check`, for a model that has passed `validate` and `require_schedule_inputs`.
ScheduleCheck check_schedule(const Model& model, const Schedule& schedule, const WorkMeter& meter = {});

/// The same, but a direct schedule with copies gets NaN for its failure figures, which are most of the work.
ScheduleCheck check_times(const Model& model, const Schedule& schedule);

/// Holds a schedule that has figures to the period. Adds its fault figures, and compares them with any stated
/// ones.
void check_in_operation(const Model& model, const Schedule& schedule,
                        const std::optional<FaultFigures>& stated, ScheduleCheck& checked);

/// For a schedule of sound structure: the model's constraints on its tasks, and those of a placement.
void check_constraints(const Model& model, const Schedule& schedule, const Placement& placement,
                       std::vector<Violation>& violations, const WorkMeter& meter = {});
/// For a valid schedule: tries every set of up to `faults` permanent faults.
void check_tolerance(const kernels::Context& context, const Model& model, const Schedule& schedule,
                     int faults, std::vector<Violation>& violations);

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
