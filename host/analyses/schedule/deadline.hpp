#pragma once

#include "host/analyses/schedule/design.hpp"

namespace ninefold::analyses::schedule {

/// Seeks the most reliable schedule that ends by the deadline, and meets it whenever the same run without
/// a deadline would. `result` comes with the options and the goal, if any, and always holds the best so far.
void meet_deadline(const Study& study, Time deadline, bool routing, ScheduleResult& result);

}  // namespace ninefold::analyses::schedule
