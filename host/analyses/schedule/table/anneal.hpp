#pragma once

#include "host/analyses/schedule/table/exposure.hpp"
#include "host/analyses/schedule/table/timetable.hpp"

namespace ninefold::analyses::schedule::table {

/// What one chain seeks: no breach, all in time, a rough figure up to `limit`, and then the most slack.
struct Aim {
  double limit = kernels::infinity;
  /// In place of the most slack, the lowest figure.
  bool safest = false;
  /// For the end of the last job.
  double deadline = kernels::infinity;
};

/// A design with all that the search knows of it.
struct Found {
  Design design;
  Exposure exposure;
  Punctuality times;
  Schedule schedule;
};

/// The best that one chain of simulated annealing sees from `start`.
Found anneal(const Problem& problem, const Aim& aim, Design start, std::int64_t steps, std::uint64_t seed,
             std::uint32_t stream);

}  // namespace ninefold::analyses::schedule::table
