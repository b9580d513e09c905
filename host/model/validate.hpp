#pragma once

#include "host/model/graph.hpp"

namespace ninefold {

/// `validate`, for callers that go on to use the graph.
Graph validated_with_cycles(const Model& model);
/// The same for an analysis in which every edge is a precedence, so that it refuses any cycle.
Graph validated_graph(const Model& model);

/// `validate` without the rules on the task graph, so that a platform alone passes.
void validate_parts(const Model& model);

/// Throws InputError, naming the flag that would help, unless the model has processors and each
/// has a failure rate.
void require_processor_rates(const Model& model);

}  // namespace ninefold
