#pragma once

#include "host/core/function_ref.hpp"
#include "host/injection/replay.hpp"
#include "kernels/random.hpp"

namespace ninefold::injection {

/// Draws the Poisson faults of some targets. For importance sampling, most draws force a few faults instead,
/// and half of those strike all targets alike, so that one of a low rate is tried too.
class FaultDraw {
 public:
  /// Any count up to `likely_count` is forced as often as any other, and larger ones ever less. Without it,
  /// all draws are nature's.
  FaultDraw(const std::vector<Replay::Target>& targets, std::optional<int> likely_count);

  /// Calls `strike` for each fault, and gives the weight that undoes the forcing.
  double draw(kernels::Random& random, FunctionRef<void(std::size_t)> strike) const;

  [[nodiscard]] double total_hazard() const { return axis_.empty() ? 0 : axis_.back(); }
  [[nodiscard]] double largest_weight() const { return 1 / natural_share_; }

 private:
  /// Of those with a hazard: the number, the hazards summed up to it, and how much likelier forcing makes its
  /// fault.
  std::vector<std::size_t> targets_;
  std::vector<double> axis_;
  std::vector<double> boost_;
  double natural_share_ = 1;
  /// By count: the chances of forcing it, summed; and what it adds to the ratio of the two densities.
  std::vector<double> count_axis_;
  std::vector<double> count_boost_;
};

}  // namespace ninefold::injection
