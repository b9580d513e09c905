#pragma once

#include <vector>

#include "host/analyses/schedule/design.hpp"

namespace ninefold::analyses::schedule {

/// For each goal, BSH's schedule, repaired if its exact figure is over the goal. Where no repair
/// helps, the schedule that came closest. A goal of infinity gives the schedule without replication,
/// and a negative one the most reliable that BSH can build. Null for a goal that a stop has left without any.
std::vector<DesignPtr> run_bsh(const Study& study, const std::vector<double>& goals);

/// The goals of the first call that `run_bsh` makes to the kernel.
std::vector<kernels::BlockGoal> first_blocks(const Packed& packed, GoalKind kind,
                                             const std::vector<double>& goals, const WorkMeter& meter);

}  // namespace ninefold::analyses::schedule
