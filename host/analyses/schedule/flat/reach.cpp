#include "host/analyses/schedule/flat/reach.hpp"

namespace ninefold::analyses::schedule::flat {

using kernels::ScenarioSet;

Reach::Reach(const Packing& packing)
    : packing_(packing),
      meter_(packing.request.run.meter()),
      works_(at(static_cast<int>(packing.rules.size()), 0, 0)),
      serves_(works_.size()) {
  const Graph& graph = packing.request.graph;
  for (const int task : graph.order) {
    for (const int p : packing.rules[task].hosts) {
      for (int block = 0; block < packing.problem.blocks; ++block) {
        ScenarioSet& set = works_[at(task, p, block)] = ~packing.view.dead_in(p, block);
        for (const int edge : graph.in.of(task)) set &= through(edge, p, block, true);
      }
    }
  }
  for (auto task = graph.order.rbegin(); task != graph.order.rend(); ++task) {
    for (const int p : packing.rules[*task].hosts) {
      for (int block = 0; block < packing.problem.blocks; ++block) {
        ScenarioSet& set = serves_[at(*task, p, block)] = works(*task, p, block);
        for (const int edge : graph.out.of(*task)) {
          const TaskRules& successor = packing.rules[packing.request.model.edges[edge].to];
          const ScenarioSet served = through(edge, p, block, false);
          // One that need not survive has only to be reached while nothing fails.
          if (successor.vital || successor.counts || (block == 0 && !served.has(0))) set &= served;
        }
      }
    }
  }
}

ScenarioSet Reach::through(int edge, int processor, int block, bool forward) const {
  const Edge& ends = packing_.request.model.edges[edge];
  const auto other = static_cast<int>(forward ? ends.from : ends.to);
  const std::vector<ScenarioSet>& sets = forward ? works_ : serves_;
  const ScenarioSet dead = packing_.view.dead_in(processor, block);
  ScenarioSet set = sets[at(other, processor, block)];
  meter_.add(4);
  for (const int q : packing_.rules[other].hosts) {
    if (!(~set - dead).any()) break;
    meter_.add(20);
    set |= sets[at(other, q, block)] &
           packing_.connected(edge, forward ? q : processor, forward ? processor : q, block);
  }
  return set - dead;
}

ScenarioSet Reach::arrives(int edge, int processor, int block) const {
  return through(edge, processor, block, true);
}

ScenarioSet Reach::hopeless(int task, int block) const {
  ScenarioSet set = ScenarioSet::all();
  for (const int p : packing_.rules[task].hosts) set &= ~works(task, p, block);
  return set;
}

}  // namespace ninefold::analyses::schedule::flat
