#include <utility>

#include "tests/emulator/program.hpp"

namespace ninefold::emulator {
namespace {

using Edges = std::vector<std::vector<int>>;

/// Of a depth-first search from the end, against the edges.
std::vector<int> postorder(const Edges& before) {
  const int end = static_cast<int>(before.size()) - 1;
  std::vector<int> order;
  std::vector<bool> seen(before.size());
  std::vector<std::pair<int, std::size_t>> open{{end, 0}};
  seen[end] = true;
  while (!open.empty()) {
    auto& [node, tried] = open.back();
    if (tried == before[node].size()) {
      order.push_back(node);
      open.pop_back();
    } else if (const int next = before[node][tried++]; !seen[next]) {
      seen[next] = true;
      open.emplace_back(next, 0);
    }
  }
  return order;
}

}  // namespace

// Lanes meet at the immediate post-dominator, found by the method of Cooper, Harvey and Kennedy.
void find_joins(Module& module, int first, int last) {
  const int end = last - first;
  Edges after(end + 1);
  Edges before(end + 1);
  for (int i = 0; i < end; ++i) {
    const Instruction& instruction = module.code[first + i];
    if (instruction.control == Control::branch) after[i] = {instruction.target - first};
    if (instruction.control == Control::exit || instruction.control == Control::trap) after[i] = {end};
    if (instruction.control == Control::table_branch) {
      for (const int target : module.tables[instruction.target]) after[i].push_back(target - first);
    }
    if (after[i].empty() || instruction.guarded) after[i].push_back(i + 1);
    for (const int next : after[i]) before[next].push_back(i);
  }
  const std::vector<int> order = postorder(before);
  std::vector<std::size_t> rank(end + 1);
  for (std::size_t i = 0; i < order.size(); ++i) rank[order[i]] = i;
  std::vector<int> joins(end + 1, -1);
  joins[end] = end;
  for (bool changed = true; std::exchange(changed, false);) {
    for (auto node = order.rbegin() + 1; node != order.rend(); ++node) {
      int common = -1;
      for (int next : after[*node]) {
        if (joins[next] < 0) continue;
        while (common >= 0 && common != next)
          rank[common] < rank[next] ? common = joins[common] : next = joins[next];
        common = next;
      }
      changed = std::exchange(joins[*node], common) != common || changed;
    }
  }
  for (int i = 0; i <= end; ++i) module.code[first + i].join = first + (joins[i] < 0 ? end : joins[i]);
}

}  // namespace ninefold::emulator
