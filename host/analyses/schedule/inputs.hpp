#pragma once

#include "ninefold/model.hpp"

namespace ninefold::analyses::schedule {

/// Throws InputError, naming the flag that would help, unless the model has WCETs and failure rates.
void require_schedule_inputs(const Model& model);

}  // namespace ninefold::analyses::schedule
