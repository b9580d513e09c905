#pragma once

#include "ninefold/schedule.hpp"

namespace ninefold::analyses::schedule {

/// Throws InputError, naming the flag that would help, unless the model has WCETs and failure rates.
void require_schedule_inputs(const Model& model);

/// `validate`, and no cycle unless the schedule is a table.
void validate_for(const Model& model, const Schedule& schedule);

/// Whether any task is bound in its place, number or time.
bool has_constraints(const Model& model);

}  // namespace ninefold::analyses::schedule
