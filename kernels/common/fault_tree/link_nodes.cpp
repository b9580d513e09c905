#include <numeric>

#include "kernels/fault_tree.hpp"

namespace ninefold::kernels {

void link_nodes(FaultTree& tree) {
  std::vector<int>& begin = tree.outputs_begin;
  begin.assign(tree.nodes() + 1, 0);
  for (int& input : tree.inputs) {
    if (input < 0) input = tree.units + ~input;
    ++begin[input];
  }
  std::exclusive_scan(begin.begin(), begin.end(), begin.begin(), 0);
  tree.outputs.resize(tree.inputs.size());
  std::vector<int> next = begin;
  for (int gate = 0; gate < tree.gates; ++gate) {
    for (int i = tree.inputs_begin[gate]; i < tree.inputs_begin[gate + 1]; ++i)
      tree.outputs[next[tree.inputs[i]]++] = tree.units + gate;
  }
  tree.hazard_axis.resize(tree.units);
  std::partial_sum(tree.hazard.begin(), tree.hazard.end(), tree.hazard_axis.begin());
}

}  // namespace ninefold::kernels
