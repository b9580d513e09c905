#pragma once

#include "host/analyses/schedule/design.hpp"

namespace ninefold::analyses::schedule {

/// Rewires a feasible result without routers, keeping the replicas and the order of `design`, and
/// judges it against its goal anew.
void remove_routers(const Study& study, const Design& design, const Executor& executor,
                    ScheduleResult& result);

}  // namespace ninefold::analyses::schedule
