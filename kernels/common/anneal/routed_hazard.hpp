#pragma once

#include "kernels/common/anneal/draft.hpp"

namespace ninefold::kernels {

/// The sum of rate × duration over the hops of a copy.
NINEFOLD_HD inline double path_hazard(const DesignView& problem, const Draft& draft, int copy) {
  double hazard = 0;
  for (; !draft.is_replica(copy); copy = draft[copy].parent)
    hazard += problem.rate[draft[copy].part] * draft[copy].duration;
  return hazard;
}

/// The hazard of one iteration of a routed design, by its block diagram. `gathers` is room for each slot.
NINEFOLD_APART inline double routed_hazard(const DesignView& problem, const Draft& draft, double* gathers) {
  for (int r = 0; r < problem.slots; ++r) gathers[r] = 0;
  double total = 0;
  for (int task = problem.tasks - 1; task >= 0; --task) {
    const DesignTask& own = problem.task[task];
    if (own.router) {
      const Input& input = *draft.inputs_of(own.first_slot, own);
      for (int c = 0; c < input.count; ++c)
        gathers[draft.source_of(input.copy[c])] += path_hazard(problem, draft, input.copy[c]);
      continue;
    }
    double least = infinity;
    double failure = 1;
    for (int r = own.first_slot; r < own.first_slot + own.slots; ++r) {
      if (!draft[r].used()) continue;
      double hazard = problem.rate[draft[r].part] * draft[r].duration + gathers[r];
      for (int i = 0; i < own.edges; ++i)
        hazard += path_hazard(problem, draft, draft.inputs_of(r, own)[i].copy[0]);
      least = smaller(least, hazard);
      failure *= failure_of(hazard);
    }
    // Where the probability has rounded to 1, the best replica alone still bounds the hazard.
    total += smaller(least, hazard_of(failure));
  }
  return total;
}

}  // namespace ninefold::kernels
