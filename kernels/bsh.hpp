#pragma once

#include <span>
#include <vector>

#include "kernels/kernel.hpp"
#include "kernels/schedule_problem.hpp"

namespace ninefold::kernels {

/// What BSH assumes of a task before it knows where its neighbours run.
struct TaskOutlook {
  /// The hazard and duration of one replica's transfers, each on its edge's worst route.
  double transfer_hazard = 0;
  double transfer_time = 0;
  /// The longest path from the task's start to the end of the graph, at mean times.
  double remaining = 0;
  /// No single transfer into the task lasts longer.
  double longest_input = 0;
};

/// A block (the replicas of one task) passes if its hazard is at most
/// (rate × its duration + hazard) × block_slack.
struct BlockGoal {
  double rate = 0;
  double hazard = 0;
  /// Whether the assumed transfers count towards the block's duration.
  bool credit_transfers = true;
};

/// Keeps a block that equals its goal on the passing side, however a back end rounds.
inline constexpr double block_slack = 1 + 1e-12;

/// One whole BSH run for each goal.
///
/// A ready task could start on a processor once that is free and each replica of each predecessor
/// has sent its data there, over links as they are booked so far. The task takes the passing subset
/// whose last start is earliest; ties go to fewer replicas, then to lower processors. If none
/// passes, it takes as many processors as it may, by rising hazard. The task of highest start plus
/// `remaining` is placed, the lowest on a tie. Each router goes to the lowest of the source and
/// target processors from which the data reaches all replicas first.
///
/// After a stop, each step looks at one ready task only, and may take any passing subset, so that the plans
/// are still whole.
using BshKernel = std::vector<Plan>(const Context&, const ScheduleProblem&,
                                    const std::vector<TaskOutlook>& outlook,
                                    std::span<const BlockGoal> goals);
inline Width bsh_width(const ScheduleProblem& /*problem*/, const std::vector<TaskOutlook>& /*outlook*/,
                       std::span<const BlockGoal> goals) {
  return {goals.size(), wide_runs};
}
NINEFOLD_DECLARE_KERNEL(bsh, BshKernel)

}  // namespace ninefold::kernels
