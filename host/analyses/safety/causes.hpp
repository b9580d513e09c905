#pragma once

#include "host/faults/circuit.hpp"
#include "ninefold/safety.hpp"

namespace ninefold::analyses::safety {

/// One for each of the single points, which must be parts of the circuit.
std::vector<SinglePointCause> causes_of(const Model& model, const Schedule& schedule,
                                        const faults::Circuit& circuit,
                                        const std::vector<PlatformPart>& single_points,
                                        const WorkMeter& meter);

}  // namespace ninefold::analyses::safety
