#pragma once

#include "host/analyses/schedule/flat/rules.hpp"
#include "kernels/design_problem.hpp"

namespace ninefold::analyses::schedule::flat {

/// The sets of faults that the search looks at. The first is empty. Those that must be survived follow, and
/// then those that add most to the failure figure.
struct ScenarioList {
  std::vector<std::vector<PlatformPart>> members;
  /// Those from 1 up to this one are required.
  int required = 0;
  /// By scenario: about the most that it can add to the figure.
  std::vector<double> weight;

  /// The blocks that hold all that matters to a goal.
  [[nodiscard]] int blocks_for(double goal) const;
};

/// Also fills in the problem's rates and scenarios. What is far below `goal` is left out. Throws InputError
/// if too many are required.
ScenarioList list_scenarios(const Request& request, double goal, kernels::DesignProblem& problem);

}  // namespace ninefold::analyses::schedule::flat
