#pragma once

#include "host/injection/estimator.hpp"

namespace ninefold::injection {

/// Estimates the failures per hour of a valid schedule. A sample is one mission, in which parts die, and a
/// run of cycles at a random time in it, which transient faults strike. The model needs a period, a time unit
/// and rates. After a stop it gives what its whole rounds have shown.
Estimate estimate_per_hour(const Run& run, const Model& model, const Schedule& schedule, const StopRule& stop,
                           SimulateMethod method);

}  // namespace ninefold::injection
