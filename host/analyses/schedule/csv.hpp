#pragma once

#include "ninefold/schedule.hpp"

namespace ninefold::analyses::schedule {

/// A row for each replica, router and hop. A table goes processor by processor and link by link, in the order
/// of time.
std::string schedule_csv(const Model& model, const Schedule& schedule);
std::string curve_csv(const Model& model, const ParetoResult& result);
std::string checks_csv(const std::vector<ScheduleCheck>& runs);

}  // namespace ninefold::analyses::schedule
