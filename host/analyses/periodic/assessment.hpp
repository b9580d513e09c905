#pragma once

#include "host/analyses/periodic/system.hpp"

namespace ninefold::analyses::periodic {

/// The verdict and the figures for one way to recover. Exposures are at their bounds.
struct Assessment {
  PeriodicVerdict verdict;
  std::vector<PeriodicTask> tasks;
  std::vector<Protection> protections;
  /// By processor.
  std::vector<std::vector<Periodic>> timings;
  std::vector<VirtualDeadlines> virtual_deadlines;
  /// Some deadline holds only because faults keep their distance; and some of those faults are latent.
  bool relies_on_interval = false;
  bool relies_on_latent_interval = false;
  bool drops_tasks = false;
};

/// Gives each task without a stated count the least that meets its requirement.
Assessment assess(const System& system, Dispatch dispatch, Recovery recovery, bool sporadic_only, Work& work);

/// Whether some tasks are undecided, and all others meet their deadlines.
bool only_undecided(const std::vector<PeriodicTask>& tasks);

/// `periodic` on a valid model, with its steps counted.
PeriodicResult analyse(const Model& model, const PeriodicOptions& options, Work& work);

/// What is left of an analysis that was stopped.
PeriodicResult cut_short(Scheduler scheduler, bool non_preemptive);

/// Requirements are decimal numbers that products of others should meet exactly, as 1e-3 cubed does 1e-9.
inline bool within(double failure, Probability requirement) {
  return failure <= requirement.value() * (1 + 1e-12);
}

/// The least n with hourly^(n+1) within the requirement.
std::optional<int> hourly_reexecutions(double hourly, Probability requirement);

}  // namespace ninefold::analyses::periodic
