#pragma once

#include <span>

#include "kernels/fault_tree.hpp"

namespace ninefold::kernels {

/// Sets of failed units, back to back.
struct Scenarios {
  std::vector<int> begin{0};
  std::vector<int> members{};

  [[nodiscard]] int size() const { return static_cast<int>(begin.size()) - 1; }
  [[nodiscard]] std::span<const int> operator[](std::size_t i) const {
    return std::span(members).subspan(begin[i], begin[i + 1] - begin[i]);
  }
  void add(std::span<const int> units) {
    members.insert(members.end(), units.begin(), units.end());
    begin.push_back(static_cast<int>(members.size()));
  }
};

/// How the failure of a node spreads towards the last one.
enum class Spread : std::uint8_t {
  /// No probed unit feeds it.
  unprobed,
  /// It reaches no AND gate by two inputs, so each of its outputs can be judged alone.
  apart,
  reconvergent
};

/// The units that are tried, one at a time, on top of each scenario.
template <template <class> class Array>
struct BasicProbes {
  /// With none, the arrays may be empty.
  int groups = 0;
  /// By unit; -1 if it is not probed.
  Array<int> group{};
  /// By node.
  Array<Spread> spread{};

  template <class Place>
  [[nodiscard]] constexpr BasicProbes<Viewed> view(Place&& place) const {
    return {groups, place(group), place(spread)};
  }
};

using Probes = BasicProbes<Owned>;
Probes probes_of(const FaultTree& tree, std::vector<int> group, int groups);

struct ScenarioFigures {
  /// By scenario: whether the last node fails.
  std::vector<std::uint8_t> fatal;
  /// By scenario and group: the hazard of the units of which any one would make it fatal, summed from the
  /// last unit down. It is 0 in a fatal scenario.
  std::vector<double> critical;

  ScenarioFigures(std::size_t scenarios, int groups) : fatal(scenarios), critical(scenarios * groups) {}
};

/// Each gate must be an AND or an OR of distinct inputs.
using EvaluateScenariosKernel = ScenarioFigures(const Context&, const FaultTree&, const Scenarios&,
                                                const Probes&);
inline Width evaluate_scenarios_width(const FaultTree& /*tree*/, const Scenarios& scenarios,
                                      const Probes& /*probes*/) {
  return {static_cast<std::size_t>(scenarios.size()), 64 * wide_threads};
}
NINEFOLD_DECLARE_KERNEL(evaluate_scenarios, EvaluateScenariosKernel)

}  // namespace ninefold::kernels
