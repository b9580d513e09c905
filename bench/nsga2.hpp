#pragma once

#include <vector>

#include "host/analyses/fpga/space.hpp"

namespace ninefold::bench {

/// Every undominated design that pagmo's NSGA-II meets in `seconds`, not just its last population.
/// It evaluates whole generations with our own batched kernel, and minimises the makespan and the
/// logarithm of the failure probability.
analyses::fpga::Archive nsga2_front(const analyses::fpga::Space& space, double seconds);

}  // namespace ninefold::bench
