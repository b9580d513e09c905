#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "kernels/common/bsh/state.hpp"
#include "kernels/common/bsh/subset_search.hpp"

namespace ninefold::kernels::cpu {

/// Finds the most urgent of many ready tasks that have the same inputs, without looking at each.
///
/// A k-d tree puts like tasks together. Each node has a stand-in with the longest transfers, the highest
/// hazards and the shortest durations of its tasks. A subset that passes for the stand-in passes for each of
/// them and starts no later, which bounds their pressure.
class SiblingTree {
 public:
  /// Fewer are quicker to scan.
  static constexpr std::size_t least_tasks = 64;

  /// Orders tasks so that those with the same inputs are equal: the same predecessors, over the same routes.
  static bool inputs_before(const ScheduleView& problem, int a, int b) {
    const auto inputs = [&](int task) {
      return std::span(problem.in_edges + problem.in_begin[task],
                       problem.in_edges + problem.in_begin[task + 1]);
    };
    return std::ranges::lexicographical_compare(inputs(a), inputs(b), [&](int e, int f) {
      return std::pair(problem.edges[e].from, problem.edges[e].routes) <
             std::pair(problem.edges[f].from, problem.edges[f].routes);
    });
  }

  SiblingTree(const ScheduleView& problem, const OptionView& table, const BlockGoal& goal,
              std::span<const int> tasks, const WorkMeter& meter)
      : problem_(&problem),
        outlook_(table.outlook),
        // Half the kernel's slack is kept back, so that rounding never lets only the stand-in pass.
        goal_{goal.rate * (1 - 5e-13), goal.hazard * (1 - 5e-13)},
        inputs_(problem.in_edges + problem.in_begin[tasks[0]],
                problem.in_edges + problem.in_begin[tasks[0] + 1]),
        tasks_(tasks.begin(), tasks.end()) {
    nodes_.push_back({0, static_cast<int>(tasks.size())});
    for (std::size_t node = 0; node < nodes_.size(); ++node) split(node, table, meter);
    describe_stand_ins(goal, meter);
    for (auto node = static_cast<int>(nodes_.size()) - 1; node >= 0; --node) refresh(node);
  }

  [[nodiscard]] bool empty() const { return nodes_[0].lowest_task == none; }

  /// Calls `consider(task, leaf)` for each task that might beat `best`, which that may raise, until it gives
  /// false. `start_of(search)` is the earliest start of a passing subset, or infinity. `starts` is a padded
  /// row.
  template <class StartOf, class Consider>
  void scan(const Timeline& timeline, const ReplicaSet* replicas, const Urgency& best, double* starts,
            const StartOf& start_of, const Consider& consider) {
    const OptionView options = stand_ins_.view(InPlace{});
    const auto bound = [&](int node) -> Open {
      if (nodes_[node].lowest_task == none) return {{}, node};
      double start = latest_starts(timeline, replicas, node, starts);
      const SubsetSearch search(options, node, problem_->max_replicas, goal_, starts);
      if (search.count > 0) start = smaller(start, start_of(search));
      return {{start + nodes_[node].remaining, start, nodes_[node].lowest_task}, node};
    };
    for (open_.assign(1, bound(0)); !open_.empty();) {
      const Open next = open_.back();
      open_.pop_back();
      const Node& node = nodes_[next.node];
      if (node.lowest_task == none || !next.bound.beats(best)) continue;
      if (node.left > 0) {
        open_.insert(open_.end(), {bound(node.left), bound(node.left + 1)});
        if (open_.end()[-2].bound.beats(open_.back().bound)) std::swap(open_.end()[-2], open_.back());
        continue;
      }
      for (int i = node.first; i < node.last; ++i) {
        const Urgency most{next.bound.start + outlook_[tasks_[i]].remaining, 0, tasks_[i]};
        if (most.beats(best) && !consider(tasks_[i], next.node)) return;
      }
    }
  }

  /// A task that is not yet placed, and its leaf.
  [[nodiscard]] std::pair<int, int> any() const {
    int node = 0;
    while (nodes_[node].left > 0)
      node = nodes_[node].left + (nodes_[nodes_[node].left].lowest_task == none ? 1 : 0);
    return {nodes_[node].lowest_task, node};
  }

  /// `leaf` is what `consider` was given with the task.
  void erase(int task, int leaf) {
    Node& node = nodes_[leaf];
    node.last = static_cast<int>(std::remove(tasks_.begin() + node.first, tasks_.begin() + node.last, task) -
                                 tasks_.begin());
    for (int above = leaf; above >= 0; above = nodes_[above].parent) refresh(above);
  }

 private:
  static constexpr int none = std::numeric_limits<int>::max();
  static constexpr int leaf_tasks = 16;

  struct Node {
    /// Its range of `tasks_`. That of a leaf shrinks as tasks are placed.
    int first;
    int last;
    int parent = -1;
    /// The right child follows the left one; 0 in a leaf.
    int left = 0;
    /// Of the tasks that are not yet placed.
    int lowest_task = none;
    double remaining = 0;
  };

  struct Open {
    Urgency bound;
    int node;
  };

  /// Along the time in which its tasks differ most.
  void split(std::size_t index, const OptionView& table, const WorkMeter& meter) {
    const Node node = nodes_[index];
    const auto first = tasks_.begin() + node.first;
    const auto last = tasks_.begin() + node.last;
    meter.add(20 * static_cast<std::size_t>(last - first));
    if (last - first <= leaf_tasks) return std::sort(first, last);
    const auto along = [&](std::size_t axis, int task) {
      const TaskOutlook& own = outlook_[task];
      return std::array{own.remaining, own.longest_input, own.transfer_time,
                        table.options[table.begin[task]].wcet}[axis];
    };
    const auto by = [&](std::size_t axis) {
      return [&along, axis](int a, int b) {
        return std::pair(along(axis, a), a) < std::pair(along(axis, b), b);
      };
    };
    std::array<double, 4> widths{};
    for (std::size_t axis = 0; axis < widths.size(); ++axis) {
      const auto [least, most] = std::minmax_element(first, last, by(axis));
      widths[axis] = along(axis, *most) - along(axis, *least);
    }
    const int middle = (node.first + node.last) / 2;
    std::nth_element(first, tasks_.begin() + middle, last,
                     by(std::max_element(widths.begin(), widths.end()) - widths.begin()));
    nodes_[index].left = static_cast<int>(nodes_.size());
    nodes_.push_back({node.first, middle, static_cast<int>(index)});
    nodes_.push_back({middle, node.last, static_cast<int>(index)});
  }

  /// A stand-in has the longest WCET on each processor, and loses the excess from its credit for transfers.
  void describe_stand_ins(const BlockGoal& goal, const WorkMeter& meter) {
    const ScheduleView& problem = *problem_;
    ScheduleProblem worst{problem};
    worst.tasks = static_cast<int>(nodes_.size());
    worst.processor_rate.assign(problem.processor_rate, problem.processor_rate + problem.processors);
    worst.wcet.resize(nodes_.size() * problem.stride, infinity);
    std::vector<TaskOutlook> outlook(nodes_.size(), {.transfer_time = infinity});
    amounts_.resize(nodes_.size() * inputs_.size());
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      const auto members =
          std::span(tasks_).subspan(nodes_[node].first, nodes_[node].last - nodes_[node].first);
      double* longest = &worst.wcet[node * problem.stride];
      std::fill_n(longest, problem.processors, 0);
      for (const int task : members) {
        meter.add(2 * (problem.processors + inputs_.size()));
        for (int p = 0; p < problem.processors; ++p)
          longest[p] = larger(longest[p], problem.wcet_of(task, p));
        outlook[node].transfer_hazard = larger(outlook[node].transfer_hazard, outlook_[task].transfer_hazard);
        for (std::size_t i = 0; i < inputs_.size(); ++i) {
          double& amount = amounts_[node * inputs_.size() + i];
          amount = larger(amount, problem.edges[problem.in_edges[problem.in_begin[task] + i]].amount);
        }
      }
      for (const int task : members) {
        double excess = 0;
        for (int p = 0; p < problem.processors; ++p)
          excess = longest[p] == infinity ? excess : larger(excess, longest[p] - problem.wcet_of(task, p));
        const double credit = goal.credit_transfers ? outlook_[task].transfer_time : 0;
        outlook[node].transfer_time = smaller(outlook[node].transfer_time, credit - excess * (1 + 1e-12));
      }
    }
    stand_ins_ = tabulate_options(worst, outlook, meter);
    usable_.resize(nodes_.size() * problem.processors);
    for (std::size_t i = 0; i < usable_.size(); ++i)
      usable_[i] = worst.wcet_of(static_cast<int>(i / problem.processors),
                                 static_cast<int>(i % problem.processors)) != infinity;
  }

  void refresh(int index) {
    Node& node = nodes_[index];
    node.lowest_task = none;
    node.remaining = 0;
    const auto take = [&](int task, double remaining) {
      node.lowest_task = smaller(node.lowest_task, task);
      node.remaining = larger(node.remaining, remaining);
    };
    if (node.left > 0) {
      for (const int child : {node.left, node.left + 1})
        take(nodes_[child].lowest_task, nodes_[child].remaining);
    } else {
      for (int i = node.first; i < node.last; ++i) take(tasks_[i], outlook_[tasks_[i]].remaining);
    }
  }

  /// Fills in the stand-in's starts, and gives the latest on any processor, which bounds every subset's.
  double latest_starts(const Timeline& timeline, const ReplicaSet* replicas, std::size_t node,
                       double* starts) const {
    const int processors = problem_->processors;
    std::copy_n(timeline.processor_free, processors, starts);
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
      PackedEdge edge = problem_->edges[inputs_[i]];
      edge.amount = amounts_[node * inputs_.size() + i];
      const ReplicaSet& sources = replicas[edge.from];
      for (int s = 0; s < sources.count; ++s) {
        const double end = timeline.ends_of(edge.from)[s];
        for (int p = 0; p < processors; ++p)
          starts[p] = larger(starts[p], timeline.arrival(edge, sources.processor[s], p, end));
      }
    }
    const double latest = *std::max_element(starts, starts + processors);
    for (int p = 0; p < problem_->stride; ++p) {
      if (p >= processors || !usable_[node * processors + p]) starts[p] = infinity;
    }
    return latest;
  }

  const ScheduleView* problem_;
  const TaskOutlook* outlook_;
  BlockGoal goal_;
  /// The edges into one of the tasks.
  std::vector<int> inputs_;
  std::vector<int> tasks_;
  std::vector<Node> nodes_;
  /// By node; by node and input; by node and processor.
  BasicOptionTable<Owned> stand_ins_;
  std::vector<double> amounts_;
  std::vector<bool> usable_;
  std::vector<Open> open_;
};

}  // namespace ninefold::kernels::cpu
