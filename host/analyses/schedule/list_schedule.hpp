#pragma once

#include <vector>

#include "host/analyses/schedule/timetable.hpp"

namespace ninefold::analyses::schedule {

/// What one pass of list scheduling has made. A backward pass starts from the last tasks, with time reversed.
struct ListSchedule {
  bool backward = false;
  double makespan = 0;
  std::vector<kernels::ReplicaSet> hosts{};
  std::vector<std::uint8_t> routers{};
  /// By task, in the pass's own time: when its last replica ends.
  std::vector<double> ends{};
  std::vector<TimedEntry> entries{};
};

/// How a pass chooses. With all at 0 and one replica, it is HEFT.
struct ListStyle {
  int replicas = 1;
  /// What a replica's duration counts beside its end, which keeps tasks off processors that are slow for
  /// them.
  double duration_weight = 0;
  /// What the time of its inputs on the links counts.
  double locality = 0;
  /// What the delay of its outputs counts, if their targets stay where the pass before had them.
  double output_weight = 0;
  /// What it is worth to stay where the pass before had it, in its own durations.
  double stay_bonus = 0;
};

/// Takes the tasks by their distance from the end, and gives each the processors on which it ends first.
/// Replicas and hops go into the first gaps that are long enough. After a pass `before`, it runs in the other
/// direction, and takes the distances from there.
ListSchedule list_schedule(const Packed& packed, const Graph& graph, const ListStyle& style,
                           const ListSchedule* before, const WorkMeter& meter);

/// With the given processors, and each router on that of `routers`.
ListSchedule list_schedule(const Packed& packed, const Graph& graph, std::vector<kernels::ReplicaSet> hosts,
                           const std::vector<std::uint8_t>& routers, const WorkMeter& meter);

/// The same choices in the other direction, which closes gaps.
ListSchedule justified(const Packed& packed, const Graph& graph, const ListSchedule& before,
                       const WorkMeter& meter);

kernels::Timetable timetable_of(const Graph& graph, const kernels::ScheduleProblem& problem,
                                ListSchedule schedule, const WorkMeter& meter);

}  // namespace ninefold::analyses::schedule
