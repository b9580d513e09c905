#pragma once

#include "host/analyses/schedule/design.hpp"

namespace ninefold::analyses::schedule {

/// Rewires a result that meets its goal without routers, keeping the replicas and the order of `design`,
/// and judges it against its goal and deadline anew.
void remove_routers(const Study& study, const Design& design, ScheduleResult& result);

/// The makespan that this gives, at a fraction of the cost.
Time direct_makespan(const Study& study, const Design& design);

}  // namespace ninefold::analyses::schedule
