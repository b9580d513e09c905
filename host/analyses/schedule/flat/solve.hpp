#pragma once

#include "host/analyses/schedule/flat/lanes.hpp"

// The search for direct schedules, and for routed ones under constraints. See docs/design.md.
namespace ninefold::analyses::schedule::flat {

/// Whether the runs have all their goals.
enum class Goals {
  given,
  /// The one run is replaced by one for each goal of the range that can be reached, up to its own.
  to_find,
  /// Runs are added for the tighter goals that can be reached.
  to_extend
};

/// Fills in the runs, which state their goals and options. `starts` are valid schedules of the request's
/// kind.
void solve(const Request& request, const LaneScheduler& scheduler, std::span<const Schedule* const> starts,
           Goals goals, std::vector<ParetoRun>& runs);

}  // namespace ninefold::analyses::schedule::flat
