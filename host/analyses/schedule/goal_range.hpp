#pragma once

#include <vector>

#include "host/analyses/schedule/design.hpp"

namespace ninefold::analyses::schedule {

/// Round goals, loosest first, from what a schedule without replication meets down to what the most
/// reliable one does.
std::vector<double> reachable_goals(const Study& study);

}  // namespace ninefold::analyses::schedule
