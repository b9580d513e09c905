#pragma once

#include <optional>

#include "host/model/graph.hpp"
#include "ninefold/schedule.hpp"

namespace ninefold::faults {

/// What `tolerance_figures` gives for a valid schedule with a router that matters. That router's host is a
/// single point, so no larger cut set need be sought, and one pass with a bit for each part does without a
/// fault tree. Absent for any other schedule, and for a platform of very many parts.
std::optional<FaultFigures> routed_tolerance(const Model& model, const Graph& graph,
                                             const Schedule& schedule);

}  // namespace ninefold::faults
