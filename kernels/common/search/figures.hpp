#pragma once

#include "kernels/kernel.hpp"

// An Evaluator gives the chain the exact figures of a plan:
//   Block block(plan, task)
//   Times times(plan)
//   changed_from(position)   says that the plan differs from there on in its order
namespace ninefold::kernels {

/// The replicas of one task, with their transfers; or the sum over several tasks.
struct Block {
  double hazard = 0;
  double duration = 0;
};

struct Times {
  double makespan = 0;
  /// Of each task's last end, summed in the plan's order.
  double end_sum = 0;
};

}  // namespace ninefold::kernels
