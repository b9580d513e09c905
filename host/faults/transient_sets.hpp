#pragma once

#include <array>

#include "host/core/statistics.hpp"
#include "host/faults/reduced_tree.hpp"

namespace ninefold::faults {

/// The sets of up to `order` events that make a losing term hold. They bound its chance where a decision
/// diagram would be too large.
class TransientSets {
 public:
  static constexpr int most_order = 8;

  struct Set {
    /// Rising.
    std::array<int, most_order> events{};
    int size = 0;
  };

  /// Throws OverBudget.
  TransientSets(const ReducedTree& tree, int order, Budget& budget);

  /// At the tree's own hazards.
  [[nodiscard]] Interval bounds() const { return bounds_; }
  /// Whether there are larger sets, so that a higher order would give closer bounds.
  [[nodiscard]] bool truncated() const { return truncated_; }
  /// The chance that the events of one set occur, and no other.
  [[nodiscard]] double lower_bound(const std::vector<double>& hazards) const;

 private:
  std::vector<Set> sets_;
  Interval bounds_;
  bool truncated_ = false;
};

/// An upper bound on the chance of more than `count` faults, at a total hazard.
double more_faults_than(int count, double hazard);

}  // namespace ninefold::faults
