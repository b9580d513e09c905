#pragma once

#include "host/analyses/periodic/system.hpp"

// How long the jobs on one processor are open to faults, and how often faults gather in one busy window.
namespace ninefold::analyses::periodic {

/// One task on its processor.
struct Exposure {
  Protection protection{};
  /// The longest from the start of an execution to its end, while no other job recovers.
  Ticks span = 0;
  /// Absent if the model has no failure data for the task.
  std::optional<Hazard> hazard{};
};

/// Sets each hazard from its span, and the share of it that an alternate has.
void weigh_exposures(const System& system, TaskSet tasks, std::span<Exposure> exposures);

/// By task that is `at_risk`: a bound on how often in an hour a busy window holds more recoveries than its
/// deadline bears. It does not depend on the least fault interval, which random faults do not keep.
std::vector<double> cluster_hazards(const System& system, TaskSet tasks, Dispatch dispatch,
                                    std::span<const Exposure> exposures, const std::vector<bool>& at_risk,
                                    Work& work);

}  // namespace ninefold::analyses::periodic
