#pragma once

#include <vector>

#include "host/analyses/schedule/design.hpp"

namespace ninefold::analyses::schedule {

/// Round goals, loosest first, from what a schedule without replication meets down to what the most
/// reliable one does. The schedules of both ends go to `ends`, if it is given.
std::vector<double> reachable_goals(const Study& study, std::vector<DesignPtr>* ends = nullptr);
/// Those steps, from the first that a figure of `loosest` meets to the last that one of `tightest` does.
std::vector<double> goals_between(double loosest, double tightest);

}  // namespace ninefold::analyses::schedule
