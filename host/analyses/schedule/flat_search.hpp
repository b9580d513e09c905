#pragma once

#include <functional>

#include "host/core/run.hpp"
#include "host/model/graph.hpp"
#include "ninefold/schedule.hpp"

// When the search of flat/ takes a request, and what it starts from.
namespace ninefold::analyses::schedule {

/// The search over routed plans, which knows no constraints: for a model, its options and perhaps a deadline.
using RoutedSearch =
    std::function<std::vector<ParetoRun>(const Model&, const ParetoOptions&, std::optional<Time>)>;

/// Whether the schedule is to be direct, or has constraints to keep.
bool needs_flat_search(const Model& model, const ParetoOptions& options);

/// Fills in the runs. A curve without goals gets those that can be reached.
void solve_flat(const Model& model, const Graph& graph, const Run& run, const ParetoOptions& options,
                bool curve, const RoutedSearch& routed, std::vector<ParetoRun>& runs);

}  // namespace ninefold::analyses::schedule
