#pragma once

#include "ninefold/safety.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {

struct RandomDesign {
  Model model;
  Schedule schedule;
};

/// A model in hours with a mission, common causes and tasks that do not count, and a valid schedule of it.
/// Odd seeds give a routed one. Even seeds give a direct one with any subset of copies, broadcasts, relays
/// and second paths. `scale` is about the hazard of one part over the mission, and of one job.
RandomDesign random_design(std::uint64_t seed, int tasks, int processors, int most_replicas, double scale);

}  // namespace ninefold::testing
