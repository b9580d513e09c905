#pragma once

#include "host/analyses/periodic/system.hpp"

namespace ninefold::analyses::periodic {

/// The response times on one processor with recoveries, and what they rest on.
struct Responses {
  std::vector<Ticks> times{};
  /// By task, or empty: its deadline holds only because faults keep their distance.
  std::vector<bool> by_interval{};
  Release release = Release::sporadic;
};

/// With time kept for recoveries. Tries the analyses from the one that assumes least.
Responses reserved_responses(const System& system, TaskSet tasks, Dispatch dispatch,
                             const std::vector<Ticks>& fault_free, bool sporadic_only, Work& work);

/// Whether faults that strike an inactive task can make one of these recover.
bool has_latent_faults(const System& system, TaskSet tasks);

}  // namespace ninefold::analyses::periodic
