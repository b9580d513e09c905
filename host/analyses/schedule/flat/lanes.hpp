#pragma once

#include <functional>

#include "host/analyses/schedule/flat/split.hpp"

namespace ninefold::analyses::schedule::flat {

/// At some effort, the shortest routed schedule of a model without constraints, with one replica of each
/// task; empty if none is found.
using LaneScheduler = std::function<Schedule(const Model&, double effort)>;

/// Splits the platform into lanes that share no processor, link or common cause, and schedules each
/// by itself. Gives a direct schedule, or an empty one if there are no such lanes. Only the first lane has
/// the tasks that need no copies, and only as far as it can run them.
Schedule separate_lanes(const Request& request, const std::vector<TaskRules>& rules, LaneShape shape,
                        const std::function<Schedule(const Model&)>& scheduler);

}  // namespace ninefold::analyses::schedule::flat
