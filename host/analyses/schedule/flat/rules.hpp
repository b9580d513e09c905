#pragma once

#include "host/core/run.hpp"
#include "host/model/graph.hpp"
#include "ninefold/schedule.hpp"

namespace ninefold::analyses::schedule::flat {

/// What is asked of all schedules of one call.
struct Request {
  const Model& model;
  const Graph& graph;
  const Run& run;
  const Placement& placement;
  int max_replicas;
  int tolerate;
  bool routed;
  /// Absent if no failure figure is limited or sought.
  std::optional<GoalKind> figure;
};

/// The model's constraints and the placement, worked out for one task.
struct TaskRules {
  /// Where it may run, in rising order. If it is pinned, it runs on all of them.
  std::vector<int> hosts{};
  bool pinned = false;
  int least = 1;
  int most = 1;
  /// The first of the tasks that have the same processors.
  int leader = 0;
  std::vector<int> apart{};
  bool vital = false;
  bool counts = false;
  /// Its rows of the placement, in the order of `hosts`.
  std::vector<const PlacedReplica*> rows{};
};

/// They may contradict each other; obstacles.hpp says how. Throws InputError if one task's keys do.
std::vector<TaskRules> rules_of(const Request& request);

/// A bit for each row of `source` that the row of the target listens to. Throws InputError if there is none.
unsigned heard_by(const Request& request, const PlacedReplica& target, const TaskRules& source);

}  // namespace ninefold::analyses::schedule::flat
