#pragma once

#include <algorithm>
#include <vector>

#include "kernels/cpu/sibling_tree.hpp"

namespace ninefold::kernels::cpu {

/// The tasks that BSH could place next.
struct ReadyTasks {
  const ScheduleView& problem;
  const OptionView& table;
  const BlockGoal& goal;
  /// Large groups with the same inputs.
  std::vector<SiblingTree> trees{};
  /// All others, by rising reach, so that a scan from the end can stop early.
  std::vector<int> list{};

  /// No task starts after the makespan so far plus its longest input, so that plus this bounds its pressure.
  [[nodiscard]] double reach(int task) const {
    return table.outlook[task].remaining + table.outlook[task].longest_input;
  }

  /// Takes the tasks that have become ready together, and leaves `tasks` empty.
  void admit(std::vector<int>& tasks, const WorkMeter& meter) {
    const auto by_reach = [&](int a, int b) { return reach(a) < reach(b); };
    if (tasks.size() < SiblingTree::least_tasks) {
      meter.add(tasks.size() * list.size() / 32);
      for (const int task : tasks)
        list.insert(std::upper_bound(list.begin(), list.end(), task, by_reach), task);
      return tasks.clear();
    }
    const auto by_inputs =
        meter.counting([&](int a, int b) { return SiblingTree::inputs_before(problem, a, b); });
    std::stable_sort(tasks.begin(), tasks.end(), by_inputs);
    const auto known = std::ssize(list);
    for (auto first = tasks.begin(); first != tasks.end();) {
      const auto last = std::find_if(first, tasks.end(), [&](int task) { return by_inputs(*first, task); });
      const std::span<const int> siblings(first, last);
      if (siblings.size() >= SiblingTree::least_tasks) {
        trees.emplace_back(problem, table, goal, siblings, meter);
      } else {
        list.insert(list.end(), first, last);
      }
      first = last;
    }
    std::stable_sort(list.begin() + known, list.end(), meter.counting(by_reach));
    std::inplace_merge(list.begin(), list.begin() + known, list.end(), by_reach);
    tasks.clear();
  }
};

}  // namespace ninefold::kernels::cpu
