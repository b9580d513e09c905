#pragma once

#include "host/faults/circuit.hpp"
#include "kernels/evaluate_scenarios.hpp"

namespace ninefold::faults {

/// Finds the minimal fatal sets of parts, size by size: each set that survives is tried with one more part.
class CutSetSearch {
 public:
  CutSetSearch(const kernels::Context& context, const Circuit& circuit);

  /// Finds those of the next size, unless that would take more than `steps`, or none is left. Says whether it
  /// did.
  bool advance(double steps);

  /// All of up to this size are found.
  [[nodiscard]] int order() const { return order_; }
  /// Whether there is no larger one.
  [[nodiscard]] bool finished() const { return candidates_ == 0; }
  /// By size, and then by their parts.
  [[nodiscard]] const kernels::Scenarios& sets() const { return sets_; }

 private:
  [[nodiscard]] int first_after(std::span<const int> set) const { return set.empty() ? 0 : set.back() + 1; }
  [[nodiscard]] bool survives(std::span<const int> set) const;
  [[nodiscard]] bool is_minimal(std::span<const int> set) const;

  const kernels::Context& context_;
  const Circuit& circuit_;
  int order_ = 0;
  kernels::Scenarios sets_;
  /// All sets of size `order_` that are not fatal, in lexical order.
  kernels::Scenarios surviving_;
  double candidates_;
};

}  // namespace ninefold::faults
