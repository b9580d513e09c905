#include <algorithm>
#include <numeric>

#include "kernels/evaluate_scenarios.hpp"

namespace ninefold::kernels {

// A failure can reach a gate by two inputs only if those are connected by other ways than through that gate.
// Separate lanes meet only in gates that feed nothing but the last node, so those connect nothing here.
Probes probes_of(const FaultTree& tree, std::vector<int> group, int groups) {
  const int last = tree.nodes() - 1;
  std::vector<Spread> spread(tree.nodes(), Spread::unprobed);
  for (int unit = 0; unit < tree.units; ++unit)
    spread[unit] = group[unit] >= 0 ? Spread::apart : Spread::unprobed;
  const auto for_probed_inputs = [&](int node, const auto& visit) {
    for (int i = tree.inputs_begin[node - tree.units]; i < tree.inputs_begin[node - tree.units + 1]; ++i) {
      if (spread[tree.inputs[i]] != Spread::unprobed) visit(tree.inputs[i]);
    }
  };
  std::vector<int> leader(tree.nodes());
  std::iota(leader.begin(), leader.end(), 0);
  const auto component = [&](int node) {
    while (leader[node] != node) node = leader[node] = leader[leader[node]];
    return node;
  };
  for (int node = tree.units; node <= last; ++node) {
    const bool feeds_on = tree.outputs_begin[node] < tree.outputs_begin[node + 1] &&
                          tree.outputs[tree.outputs_begin[node]] != last;
    for_probed_inputs(node, [&](int input) {
      spread[node] = Spread::apart;
      if (feeds_on) leader[component(node)] = component(input);
    });
  }
  std::vector<int> seen_by(tree.nodes(), -1);
  for (int node = last; node >= tree.units; --node) {
    bool joins = spread[node] == Spread::reconvergent;
    if (tree.threshold[node - tree.units] > 1)
      for_probed_inputs(
          node, [&](int input) { joins = std::exchange(seen_by[component(input)], node) == node || joins; });
    if (joins) for_probed_inputs(node, [&](int input) { spread[input] = Spread::reconvergent; });
  }
  return {groups, std::move(group), std::move(spread)};
}

}  // namespace ninefold::kernels
