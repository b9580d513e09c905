#pragma once

#include <vector>

#include "host/analyses/schedule/pack.hpp"
#include "kernels/timetable.hpp"
#include "ninefold/schedule.hpp"

namespace ninefold::analyses::schedule {

struct TimedEntry {
  double start = 0;
  double end = 0;
  kernels::Entry entry;
};

/// Puts entries in the order of their times. The hops of a transfer must come in their own order.
std::vector<kernels::Entry> by_time(const Graph& graph, const kernels::ScheduleProblem& problem,
                                    const std::vector<TimedEntry>& timed, const WorkMeter& meter);

/// Of a valid routed schedule. Laid out again, nothing in it starts later.
kernels::Timetable timetable_of(const Graph& graph, const kernels::ScheduleProblem& problem,
                                const Schedule& schedule, const WorkMeter& meter);

Schedule lay_out(const kernels::ScheduleProblem& problem, const kernels::Timetable& table,
                 const WorkMeter& meter);

/// Puts each router with a source replica, if possible one that shares its processor with a target. Where
/// transfers take no time, the search leaves routers alone, and this saves their detours.
void gather_stray_routers(const kernels::ScheduleProblem& problem, kernels::Timetable& table);

}  // namespace ninefold::analyses::schedule
