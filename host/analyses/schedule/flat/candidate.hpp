#pragma once

#include <memory>

#include "host/analyses/schedule/flat/pack.hpp"

namespace ninefold::analyses::schedule::flat {

/// A design with the figures that the checkers found for it.
struct Candidate {
  kernels::FlatDesign design;
  /// Of the tolerance, and of the constraints other than deadlines.
  std::vector<Violation> breaches{};
  /// The figure that goals limit, and the one that a deadline asks to lower. Both are proven upper bounds.
  double risk = 0;
  double chance = 0;
  /// Summed over the replicas that miss their task's deadline.
  double lateness = 0;
  double makespan = 0;
  std::size_t replicas = 0;
  std::size_t transfers = 0;
  /// For a figure per hour.
  std::optional<FaultFigures> faults{};
};

using CandidatePtr = std::shared_ptr<const Candidate>;

CandidatePtr assess(const Packing& packing, kernels::FlatDesign design);

/// What one result is to be the best at.
struct Aim {
  double goal = kernels::infinity;
  /// If finite, the least chance that ends by then; otherwise the least makespan.
  double deadline = kernels::infinity;

  [[nodiscard]] bool prefers(const Candidate& a, const Candidate& b) const;
};

}  // namespace ninefold::analyses::schedule::flat
