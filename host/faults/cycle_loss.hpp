#pragma once

#include <optional>

#include "host/faults/decision_diagram.hpp"
#include "host/faults/transient_sets.hpp"

namespace ninefold::faults {

/// The chance that transient faults lose a cycle while some parts are dead, counting at least all ways in
/// which up to `order` faults do.
class CycleLoss {
 public:
  /// What one scenario may take at one order.
  static constexpr std::size_t most_steps = 400'000'000;

  /// Throws OverBudget.
  CycleLoss(const Circuit& circuit, std::span<const int> dead, int order, Budget& budget);

  [[nodiscard]] Interval bounds() const;
  /// Whether a higher order might give closer bounds.
  [[nodiscard]] bool can_improve() const;
  /// With the transient rate of one part, or of all, multiplied by `factor`.
  [[nodiscard]] double lower_bound(int part, double factor) const;
  [[nodiscard]] const ReducedTree& tree() const { return tree_; }

 private:
  [[nodiscard]] bool suits_diagram() const;

  ReducedTree tree_;
  int order_;
  std::optional<DecisionDiagram> diagram_;
  std::optional<TransientSets> sets_;
};

}  // namespace ninefold::faults
