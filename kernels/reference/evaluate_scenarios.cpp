#include "kernels/evaluate_scenarios.hpp"

namespace ninefold::kernels::reference {
namespace {

/// Counts the failed inputs of each gate.
class FailedNodes {
 public:
  FailedNodes(const FaultTree& tree, const WorkMeter& meter)
      : tree_(tree), meter_(meter), counts_(tree.nodes()) {}

  /// Adds a fault to a unit if `step` is 1, and takes it back if it is -1.
  void change(int unit, int step) {
    for (pending_ = {unit}; !pending_.empty();) {
      meter_.add(2);
      const int node = pending_.back();
      pending_.pop_back();
      const bool before = has_failed(node);
      counts_[node] += step;
      if (has_failed(node) == before) continue;
      pending_.insert(pending_.end(), tree_.outputs.begin() + tree_.outputs_begin[node],
                      tree_.outputs.begin() + tree_.outputs_begin[node + 1]);
    }
  }

  [[nodiscard]] bool fatal() const { return has_failed(tree_.nodes() - 1); }

 private:
  [[nodiscard]] bool has_failed(int node) const {
    return counts_[node] >= (node < tree_.units ? 1 : tree_.threshold[node - tree_.units]);
  }

  const FaultTree& tree_;
  WorkMeter meter_;
  std::vector<int> counts_;
  std::vector<int> pending_;
};

}  // namespace

ScenarioFigures evaluate_scenarios(const Context& context, const FaultTree& tree, const Scenarios& scenarios,
                                   const Probes& probes) {
  ScenarioFigures figures(scenarios.size(), probes.groups);
  FailedNodes nodes(tree, context.meter());
  for (int s = 0; s < scenarios.size(); ++s) {
    for (const int unit : scenarios[s]) nodes.change(unit, 1);
    figures.fatal[s] = nodes.fatal() ? 1 : 0;
    for (int unit = tree.units - 1; unit >= 0 && probes.groups > 0 && figures.fatal[s] == 0; --unit) {
      if (probes.group[unit] < 0) continue;
      nodes.change(unit, 1);
      if (nodes.fatal()) figures.critical[s * probes.groups + probes.group[unit]] += tree.hazard[unit];
      nodes.change(unit, -1);
    }
    for (const int unit : scenarios[s]) nodes.change(unit, -1);
  }
  return figures;
}

}  // namespace ninefold::kernels::reference
