#pragma once

#include <optional>

#include "ninefold/model.hpp"

// What a model's keys mean to an ASIL decomposition.
namespace ninefold::analyses::asil {

/// Throws InputError unless processors have failure rates, and tasks have levels.
void require_asil_inputs(const Model& model);

/// Throws InputError, naming the flag, if the model has no period or no time unit.
double period_in_hours(const Model& model);

/// The level that a task is built at if it is not decomposed. A QM task without a QM level takes
/// its lowest.
Asil undivided_level(const Task& task);

/// Absent if the task has no such level. A QM task with a plain `wcet` costs nothing.
std::optional<double> level_cost(const Task& task, Asil level);
/// Absent also where the level, or the task's own `wcet`, leaves out the processor.
std::optional<double> level_wcet(const Model& model, const Task& task, Asil level, std::size_t processor);

}  // namespace ninefold::analyses::asil
