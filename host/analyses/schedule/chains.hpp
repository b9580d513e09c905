#pragma once

#include <cstdint>
#include <vector>

#include "host/analyses/schedule/lower_bound.hpp"
#include "host/analyses/schedule/pool.hpp"
#include "kernels/search.hpp"

namespace ninefold::analyses::schedule {

struct ChainRequest {
  DesignPtr start;
  double goal = kernels::infinity;
  /// The first temperature on a model of a hundred tasks, in typical tasks.
  double heat = 0;
  double deadline = kernels::infinity;
};

/// Runs chains of the search kernel, and adds what they find to a pool.
class Chains {
 public:
  /// `plain` is a design without replication, which sets the scale of time.
  Chains(const Study& study, Pool& pool, const LowerBound& bound, const Design& plain, std::uint64_t seed);

  /// How many batches of moves so much work buys, for a goal. Work is in steps timed.
  [[nodiscard]] double batches_for(double goal, double work) const;
  /// The chains share the work equally. `share` is their part of the run's progress.
  void run(const std::vector<ChainRequest>& requests, double work, double share);

 private:
  kernels::SearchJob job_for(const ChainRequest& request, double work);

  const Study& study_;
  Pool& pool_;
  const LowerBound& bound_;
  std::uint64_t seed_;
  double time_scale_ = 0;
  std::uint32_t next_stream_ = 0;
};

}  // namespace ninefold::analyses::schedule
