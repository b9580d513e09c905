#pragma once

#include <algorithm>

#include "kernels/common/evaluate_scenarios/scenario_block.hpp"

namespace ninefold::kernels::cpu {

struct ScenarioJob {
  const Context& context;
  const FaultTree& tree;
  const Scenarios& scenarios;
  const Probes& probes;
  ScenarioFigures& figures;
};

/// One thread's share of the scenarios, block after block.
template <class Row>
void evaluate_range(const ScenarioJob& job, std::int64_t first, std::int64_t last) {
  const std::size_t nodes = job.tree.nodes();
  const std::size_t probed = job.probes.groups > 0 ? nodes : 0;
  std::vector<Row> rows(nodes + 2 * probed);
  std::vector<int> lists(2 * probed);
  const ScenarioBlock<Row> block{job.tree.view(InPlace{}), job.probes.view(InPlace{}),     {rows.data()},
                                 {rows.data() + nodes},    {rows.data() + nodes + probed}, {lists.data()},
                                 {lists.data() + probed}};
  const WorkMeter meter = job.context.meter();
  constexpr std::int64_t width = ScenarioBlock<Row>::width;
  for (; first < last; first += width) {
    block.run(job.scenarios.begin.data() + first, job.scenarios.members.data(),
              static_cast<int>(std::min(width, last - first)), job.figures.fatal.data() + first,
              job.figures.critical.data() + first * job.probes.groups, meter);
  }
}

}  // namespace ninefold::kernels::cpu
