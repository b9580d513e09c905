#pragma once

#include "host/faults/scenario_tree.hpp"

namespace ninefold::faults {

/// What is left of the failures per hour after one change, as a share of them.
struct Sensitivity {
  struct OfPart {
    double never_failing = 0;
    double half_permanent = 0;
    double half_transient = 0;
  };

  /// By part of the circuit.
  std::vector<OfPart> parts{};
  double half_permanent = 0;
  double half_transient = 0;
  double half_mission = 0;
};

/// Weighs the tree's scenarios anew. Each share is one lower bound over another, and NaN if those are 0.
Sensitivity sensitivity(const kernels::Context& context, const Exposure& exposure, const ScenarioTree& tree);

}  // namespace ninefold::faults
