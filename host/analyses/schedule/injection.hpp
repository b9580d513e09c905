#pragma once

#include "host/injection/subject.hpp"
#include "ninefold/schedule.hpp"

namespace ninefold::analyses::schedule {

/// How a valid schedule is exposed to faults.
injection::Subject subject_of(const Model& model, const Schedule& schedule, const WorkMeter& meter = {});

SimulateResult simulate_per_hour(const Model& model, const Schedule& schedule, SimulateOptions options,
                                 const Executor& executor);

}  // namespace ninefold::analyses::schedule
