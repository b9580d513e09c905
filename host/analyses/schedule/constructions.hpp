#pragma once

#include <vector>

#include "host/analyses/schedule/pack.hpp"
#include "kernels/timetable.hpp"

namespace ninefold::analyses::schedule {

/// Timetables for the search to start from, with each number of replicas from 1 up: a list schedule, and one
/// that keeps all tasks on the same most reliable processors. The first is the list schedule without
/// replication, which is HEFT's.
std::vector<kernels::Timetable> construct(const kernels::Context& context, const Packed& packed,
                                          const Graph& graph);

/// The shortest of many list schedules with so many replicas of each task, which learn from each other.
/// `work` limits their number, and is in the units of a WorkMeter.
kernels::Timetable best_list_schedule(const kernels::Context& context, const Packed& packed,
                                      const Graph& graph, int replicas, double work, std::uint64_t seed);

}  // namespace ninefold::analyses::schedule
