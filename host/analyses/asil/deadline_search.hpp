#pragma once

#include "host/analyses/asil/timetable.hpp"
#include "host/core/run.hpp"

namespace ninefold::analyses::asil {

struct Timed {
  Allocation allocation;
  std::vector<int> order;
  double makespan = 0;
};

struct DeadlineGoal {
  double hazard_budget;
  /// Finite, so that an allocation without the paths that it needs is late.
  double deadline;
  /// The search ends early if it reaches this.
  std::int64_t least_cost;
  double effort;
  std::uint64_t seed;
};

/// Anneals schemes, ECUs and order from a start within the hazard budget. Gives the cheapest found
/// that is also in time, or else the shortest within the budget.
Timed search_in_time(const Run& run, const Catalogue& catalogue, const Graph& graph, const Timed& start,
                     const DeadlineGoal& goal);

}  // namespace ninefold::analyses::asil
