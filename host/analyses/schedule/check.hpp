#pragma once

#include "host/analyses/schedule/goal_figure.hpp"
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

}  // namespace ninefold::analyses::schedule
