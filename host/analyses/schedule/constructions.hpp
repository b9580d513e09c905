#pragma once

#include <vector>

#include "host/analyses/schedule/pack.hpp"

namespace ninefold::analyses::schedule {

/// Plans for the search to start from, with each number of replicas from 1 up: a list schedule in
/// the manner of HEFT, which counts communication and fills gaps, and one that keeps all tasks on
/// the same most reliable processors. The first is the list schedule without replication.
std::vector<kernels::Plan> construct_plans(const kernels::Context& context, const Packed& packed,
                                           const Graph& graph);

/// Puts each router with a source replica, if possible one that shares its processor with a target.
/// Where transfers take no time, the search leaves routers alone, and this saves their detours.
void gather_stray_routers(const kernels::ScheduleProblem& problem, kernels::Plan& plan);

}  // namespace ninefold::analyses::schedule
