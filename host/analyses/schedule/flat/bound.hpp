#pragma once

#include "host/analyses/schedule/flat/reach.hpp"

namespace ninefold::analyses::schedule::flat {

/// What no schedule of the request can beat, whatever its failure goal.
struct TimeBound {
  double makespan = 0;
  /// By task.
  std::vector<double> end;
};

/// By the longest chain and by the total work, without transfers. Since the times hold whatever fails, the
/// same goes for the vital tasks on what each required scenario leaves.
TimeBound bound_times(const Packing& packing, const Reach& reach);

}  // namespace ninefold::analyses::schedule::flat
