#pragma once

#include "ninefold/schedule.hpp"

namespace ninefold::testing {

enum class Wiring { two_buses, ring, complete };

/// A random graph on ECUs that hang on `supplies` supplies, with realistic rates and a period that does not
/// bind.
Model vehicle(std::uint64_t seed, int tasks, int ecus, Wiring wiring, int supplies = 2);

/// Whether all safety-related tasks yield a result while these parts are dead, by replaying a direct
/// schedule.
bool survives(const Model& model, const Schedule& schedule, const std::vector<PlatformPart>& dead);
/// The same for every set of up to `faults` processors, links and common causes.
bool tolerates(const Model& model, const Schedule& schedule, int faults);

}  // namespace ninefold::testing
