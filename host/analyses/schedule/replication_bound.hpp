#pragma once

#include "host/analyses/schedule/design.hpp"

namespace ninefold::analyses::schedule {

/// Bounds the makespan of every routed schedule whose hazard is at most `budget`. A task that would spend too
/// much of that alone must be replicated, and then its routers wait for transfers. Gives 0 for a model that
/// is too large.
double bound_by_replication(const Study& study, double budget, const WorkMeter& meter);

}  // namespace ninefold::analyses::schedule
