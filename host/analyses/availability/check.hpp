#pragma once

#include "host/core/stopping.hpp"
#include "ninefold/availability.hpp"

namespace ninefold::analyses::availability {

/// `check`, as a part of a run that can be stopped.
AvailabilityCheck check_availability(const Model& model, const AvailabilityResult& result,
                                     const WorkMeter& meter);

}  // namespace ninefold::analyses::availability
