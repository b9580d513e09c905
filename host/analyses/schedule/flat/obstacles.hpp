#pragma once

#include "host/analyses/schedule/flat/reach.hpp"

// Proofs that no schedule exists, in the user's terms. Each is a necessary condition, so finding none proves
// nothing.
namespace ninefold::analyses::schedule::flat {

/// In the constraints and the number of faults to tolerate. Without one, the rules can be packed.
std::optional<Shortfall> obstacle_in_rules(const Request& request, const std::vector<TaskRules>& rules);
/// In the platform's paths and common causes.
std::optional<Shortfall> obstacle_in_platform(const Packing& packing, const Reach& reach);
/// To a goal per hour.
std::optional<Shortfall> obstacle_in_rates(const Packing& packing, const Reach& reach, double goal);

Shortfall impossible(std::size_t task, const std::string& reason);
/// The replicas that a task must have at least.
inline int replicas_needed(const Request& request, const TaskRules& rules) {
  return std::max(rules.least, rules.vital ? request.tolerate + 1 : 1);
}

}  // namespace ninefold::analyses::schedule::flat
