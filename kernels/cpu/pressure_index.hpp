#pragma once

#include <algorithm>
#include <limits>
#include <set>
#include <vector>

#include "kernels/common/bsh/subset_search.hpp"
#include "kernels/cpu/pressure_bounds.hpp"

namespace ninefold::kernels::cpu {

/// Finds the few of many ready tasks that might be the most urgent, whatever their inputs.
///
/// Each task has a number of processors that is sure to do for it, and starts no later than on so many of
/// those that are free first. That is when they are free, or when a predecessor has ended and sent its data,
/// or when the links from a predecessor's processor are free and have carried it. Each of these is a time
/// that all tasks share plus a key of the task's own, so a list by each key lets a scan stop early.
class PressureIndex {
 public:
  PressureIndex(const Timeline& timeline, const ReplicaSet* replicas, const OptionView& table,
                const BlockGoal& goal)
      : timeline_(timeline),
        problem_(timeline.problem),
        replicas_(replicas),
        table_(table),
        goal_(goal),
        by_need_(problem_.max_replicas + 1),
        by_source_(by_need_.size() * problem_.processors),
        needs_(problem_.tasks, absent),
        seen_in_(problem_.tasks, -1),
        busy_until_(problem_.processors),
        shared_routes_(
            std::all_of(problem_.edges, problem_.edges + problem_.edge_count,
                        [&](const PackedEdge& edge) { return edge.routes == problem_.edges[0].routes; })) {}

  [[nodiscard]] bool holds(int task) const { return needs_[task] != absent; }
  /// -1 if it is empty.
  [[nodiscard]] int any() const { return by_input_.empty() ? -1 : by_input_.begin()->task; }

  void insert(int task) {
    needs_[task] = need_of(task);
    for_each_entry(task, [](List& list, Entry entry) { list.insert(entry); });
  }

  void erase(int task) {
    for_each_entry(task, [](List& list, Entry entry) { list.erase(entry); });
    needs_[task] = absent;
  }

  /// Calls `consider(task)` once for each that might beat `best`, which that may raise, until it gives false.
  template <class Consider>
  void scan(PressureBounds& bounds, const Urgency& best, const Consider& consider) {
    if (by_input_.empty()) return;
    ++round_;
    bool going = true;
    const auto scan_list = [&](const List& list, double shared, double margin) {
      for (auto next = list.begin(); going && next != list.end();) {
        const Urgency most{(shared + next->key) * margin, 0, next->task};
        if (most.pressure < best.pressure) return;
        // If it loses a tie, so do all others with its key.
        next = most.beats(best) ? std::next(next)
                                : list.upper_bound({next->key, std::numeric_limits<int>::max()});
        if (most.beats(best) && std::exchange(seen_in_[most.task], round_) != round_)
          going = consider(most.task);
      }
    };
    // Only the first sum is the kernel's own, and needs no margin for rounding.
    constexpr double margin = 1 + 1e-9;
    const std::vector<int>& by_free_time = bounds.by_free_time();
    for (int need = problem_.max_replicas; need >= 0; --need)
      scan_list(by_need_[need], timeline_.processor_free[by_free_time[size_for(need) - 1]], 1);
    scan_list(by_input_, 0, margin);
    std::fill(busy_until_.begin(), busy_until_.end(), shared_routes_ ? 0 : bounds.links_free());
    for (int need = 1; need <= problem_.max_replicas + 1; ++need) {
      // The tasks for which no number is sure come last.
      const int own = need % (problem_.max_replicas + 1);
      if (own > 0) add_target(by_free_time[need - 1]);
      if (own == 0 && !by_need_[0].empty())
        std::fill(busy_until_.begin(), busy_until_.end(), bounds.links_free());
      for (int source = 0; !by_need_[own].empty() && source < problem_.processors; ++source)
        scan_list(by_source_[own * problem_.processors + source], busy_until_[source], margin);
    }
  }

 private:
  static constexpr int absent = -1;

  struct Entry {
    double key;
    int task;

    /// The highest key first, and then the lowest task, as with urgencies.
    bool operator<(const Entry& other) const {
      return key > other.key || (key == other.key && task < other.task);
    }
  };
  using List = std::set<Entry>;

  [[nodiscard]] int size_for(int need) const { return need == 0 ? problem_.processors : need; }

  /// The least size at which even the worst subset passes; 0 if there is none, or the task cannot run
  /// everywhere.
  [[nodiscard]] int need_of(int task) const {
    const SubsetSearch search(table_, task, problem_.max_replicas, goal_, nullptr);
    if (search.count < problem_.processors) return 0;
    double shortest = infinity;
    for (int i = 0; i < search.count; ++i) shortest = smaller(shortest, search.options[i].wcet);
    double failure = 1;
    for (int size = 1; size <= search.max_replicas; ++size) {
      failure *= search.options[search.count - size].failure;
      if (surely_passes(goal_, failure, size * (shortest + search.credit))) return size;
    }
    return 0;
  }

  template <class Visit>
  void for_each_entry(int task, const Visit& visit) {
    const TaskOutlook& outlook = table_.outlook[task];
    const double reach = outlook.remaining + outlook.longest_input;
    double inputs_end = 0;
    for (int i = problem_.in_begin[task]; i < problem_.in_begin[task + 1]; ++i) {
      const int from = problem_.edges[problem_.in_edges[i]].from;
      for (int s = 0; s < replicas_[from].count; ++s) {
        inputs_end = larger(inputs_end, timeline_.ends_of(from)[s]);
        visit(by_source_[needs_[task] * problem_.processors + replicas_[from].processor[s]], {reach, task});
      }
    }
    visit(by_input_, {inputs_end + reach, task});
    visit(by_need_[needs_[task]], {outlook.remaining, task});
  }

  void add_target(int target) {
    for (int source = 0; shared_routes_ && problem_.edge_count > 0 && source < problem_.processors;
         ++source) {
      for_each_hop(problem_, problem_.edges[0], source, target, [&](int link, double /*duration*/) {
        busy_until_[source] = larger(busy_until_[source], timeline_.link_free[link]);
      });
    }
  }

  const Timeline& timeline_;
  const ScheduleView& problem_;
  const ReplicaSet* replicas_;
  const OptionView& table_;
  const BlockGoal& goal_;
  std::vector<List> by_need_;
  List by_input_;
  /// [need × processors + source]
  std::vector<List> by_source_;
  /// By task.
  std::vector<int> needs_;
  std::vector<int> seen_in_;
  int round_ = 0;
  /// By source: when its links to the targets so far are free.
  std::vector<double> busy_until_;
  bool shared_routes_;
};

}  // namespace ninefold::kernels::cpu
