#pragma once

#include "host/analyses/schedule/lower_bound.hpp"

namespace ninefold::analyses::schedule {

/// The result that a design gives. `result` comes with the options, the goal and the deadline.
ScheduleResult judge(const Study& study, const Design& design, const LowerBound& bound, bool routing,
                     ScheduleResult result);

}  // namespace ninefold::analyses::schedule
