#pragma once

#include "host/analyses/schedule/flat/reach.hpp"

namespace ninefold::analyses::schedule::flat {

/// One way to build a starting design by list scheduling.
struct Recipe {
  /// The replicas of a task that counts, as far as its rules allow. It should survive one fault fewer.
  int replicas = 1;
  /// Every replica listens to all, and as many scenarios are survived as can be.
  bool all_to_all = false;
  /// Keeps to this processor and those after it, and not to the quickest; -1 for no such wish.
  int home = -1;
  /// Above 0, shakes the choices.
  std::uint32_t variant = 0;
  /// If not null, what the rules allow of it is taken over.
  const Schedule* base = nullptr;
};

/// Absent at a dead end. The design may break `apart`, deadlines and the tolerance, but no other rule.
std::optional<kernels::FlatDesign> construct(const Packing& packing, const Reach& reach,
                                             const Recipe& recipe);

/// The mean of the tasks' WCETs, or failing that of their transfers; above 0.
double time_scale_of(const Packing& packing);

}  // namespace ninefold::analyses::schedule::flat
