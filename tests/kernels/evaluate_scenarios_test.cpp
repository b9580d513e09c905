#include <set>

#include "tests/support/backends.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

constexpr int dead_units = 6;

/// Gates draw their inputs from one of several lanes. The lanes meet in AND gates under the last node.
kernels::FaultTree random_tree(Dice& dice, int lanes, int and_odds) {
  kernels::FaultTree tree{.units = dead_units + 30, .inputs_begin = {0}};
  const auto add = [&](const std::set<int>& inputs, bool needs_all) {
    tree.threshold.push_back(needs_all ? static_cast<int>(inputs.size()) : 1);
    tree.inputs.insert(tree.inputs.end(), inputs.begin(), inputs.end());
    tree.inputs_begin.push_back(static_cast<int>(tree.inputs.size()));
    return ~tree.gates++;
  };
  std::vector<std::vector<int>> nodes(lanes);
  for (int unit = 0; unit < tree.units; ++unit) {
    tree.hazard.push_back(dice.power_of_ten(-9, -3));
    nodes[unit % lanes].push_back(unit);
  }
  const auto any_of = [&](const std::vector<int>& lane) {
    return lane[dice.between(0, static_cast<int>(lane.size()) - 1)];
  };
  std::set<int> losses;
  for (int i = 0; i < 120; ++i) {
    std::vector<int>& lane = nodes[i % lanes];
    lane.push_back(add({any_of(lane), any_of(lane), any_of(lane)}, dice.one_in(and_odds)));
    if (i % 30 == 29) losses.insert(add({nodes.front().back(), any_of(nodes.back())}, true));
  }
  add(losses, false);
  kernels::link_nodes(tree);
  return tree;
}

class EvaluateScenarios : public BackendTest {};

TEST_P(EvaluateScenarios, EqualsTheReference) {
  Dice dice(17);
  std::size_t fatal = 0;
  std::size_t critical = 0;
  for (const int count : {0, 1, 31, 33, 64, 129, 512, 1025}) {
    for (int shape = 0; shape < 6; ++shape) {
      const kernels::FaultTree tree = random_tree(dice, 1 + shape % 3, shape < 3 ? 2 : 40);
      kernels::Scenarios scenarios;
      while (scenarios.size() < count) {
        std::vector<int> units(dice.between(0, 3));
        for (int& unit : units) unit = dice.between(0, dead_units + 1);
        scenarios.add(units);
      }
      std::vector<int> group(tree.units, -1);
      for (int unit = dead_units; unit < tree.units; ++unit) group[unit] = unit % 3;
      const kernels::Probes probes = kernels::probes_of(tree, group, 3);
      const auto expected = kernels::evaluate_scenarios(reference, tree, scenarios, probes);
      const auto found = UNDER_TEST(evaluate_scenarios, tree, scenarios, probes);
      ASSERT_EQ(found.fatal, expected.fatal) << count << " " << shape;
      ASSERT_EQ(found.critical, expected.critical) << count << " " << shape;
      EXPECT_EQ(UNDER_TEST(evaluate_scenarios, tree, scenarios, kernels::Probes{}).fatal, expected.fatal);
      fatal += std::count(found.fatal.begin(), found.fatal.end(), 1);
      critical += found.critical.size() - std::count(found.critical.begin(), found.critical.end(), 0);
    }
  }
  EXPECT_GT(fatal, 500U);
  EXPECT_GT(critical, 5000U);
}

FOR_EACH_BACKEND(EvaluateScenarios);

}  // namespace
}  // namespace ninefold::testing
