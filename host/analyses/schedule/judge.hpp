#pragma once

#include "host/analyses/schedule/lower_bound.hpp"

namespace ninefold::analyses::schedule {

/// The result that a design gives. `result` comes with the options, the goal and the deadline. If nobody else
/// holds the design, the result takes its schedule without a copy.
ScheduleResult judge(const Study& study, const DesignPtr& held, const LowerBound& bound, bool routing,
                     ScheduleResult result);

}  // namespace ninefold::analyses::schedule
