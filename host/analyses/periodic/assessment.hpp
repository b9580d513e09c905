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
  /// Some deadline holds only because faults keep their distance.
  bool relies_on_interval = false;
};

/// Gives each task without a stated count the least that meets its requirement.
Assessment assess(const System& system, Dispatch dispatch, Recovery recovery, bool sporadic_only);

/// Requirements are decimal numbers that products of others should meet exactly, as 1e-3 cubed does 1e-9.
inline bool within(double failure, Probability requirement) {
  return failure <= requirement.value() * (1 + 1e-12);
}

/// The least n with hourly^(n+1) within the requirement.
std::optional<int> hourly_reexecutions(double hourly, Probability requirement);

}  // namespace ninefold::analyses::periodic
