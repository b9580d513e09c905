#pragma once

#include <optional>
#include <vector>

#include "host/analyses/schedule/routes.hpp"
#include "kernels/schedule_problem.hpp"

namespace ninefold::analyses::schedule {

/// Where the platform falls apart into islands, the tasks at both ends of an edge must stay on one.
/// This picks the islands, and takes all other processors out of `problem.wcet`. `routes_of` is by
/// edge. If it finds no way, it gives a task that has no processor left.
///
/// It always finds a way that exists, unless edges differ in the links that they may use.
std::optional<int> confine_to_islands(kernels::ScheduleProblem& problem,
                                      const std::vector<const Routes*>& routes_of, Preference preference,
                                      const WorkMeter& meter);

}  // namespace ninefold::analyses::schedule
