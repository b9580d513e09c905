#pragma once

#include "host/core/run.hpp"
#include "host/model/graph.hpp"
#include "host/model/rates.hpp"
#include "ninefold/schedule.hpp"

namespace ninefold::analyses::schedule::table {

/// Fills in the runs, which state their goals and options. For a `curve` without goals, the one run is
/// replaced by one for each goal of the range that can be reached.
void solve(const Rates& rates, const Graph& graph, const Run& run, const ParetoOptions& options, bool curve,
           std::vector<ParetoRun>& runs);

}  // namespace ninefold::analyses::schedule::table
