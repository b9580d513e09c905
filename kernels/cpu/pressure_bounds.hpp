#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

#include "kernels/common/bsh/options.hpp"
#include "kernels/common/bsh/state.hpp"

namespace ninefold::kernels::cpu {

/// Whether a block passes by a margin that keeps a lone replica, which is judged by its hazard, out of reach
/// of rounding.
inline bool surely_passes(const BlockGoal& goal, double failure, double duration) {
  const double survival = 1 - 1e-9 - failure;
  return survival > 0 && failure < (goal.rate * duration + goal.hazard) * survival;
}

/// Processors among which a task has a subset that it could take. The last start on them bounds that of its
/// best.
class Witness {
 public:
  /// Takes those that start by `latest`.
  void note(const double* starts, int processors, double latest) {
    std::size_t count = 0;
    for (int p = 0; p < processors && count < members_.size(); ++p) {
      members_[count] = static_cast<std::uint8_t>(p);
      count += starts[p] <= latest ? 1 : 0;
    }
    count_ = static_cast<std::uint8_t>(count < members_.size() ? count : 0);
  }

  /// Infinite if none are known.
  [[nodiscard]] double last_of(const double* starts) const {
    double last = count_ == 0 ? infinity : 0;
    for (int i = 0; i < count_; ++i) last = larger(last, starts[members_[i]]);
    return last;
  }

 private:
  std::array<std::uint8_t, 15> members_{};
  std::uint8_t count_ = 0;
};

/// Shows that a ready task cannot be the most urgent, at a fraction of the cost of finding its best
/// subset: the start of any subset that it could take bounds that of the best. A long ready list needs this.
class PressureBounds {
 public:
  PressureBounds(const Timeline& timeline, const ReplicaSet* replicas, const OptionView& table,
                 const BlockGoal& goal)
      : timeline_(timeline),
        problem_(timeline.problem),
        replicas_(replicas),
        table_(table),
        goal_(goal),
        by_free_time_(problem_.processors),
        known_(problem_.tasks) {
    std::iota(by_free_time_.begin(), by_free_time_.end(), 0);
  }

  /// After each change of the timeline.
  void outdate() { current_ = false; }
  /// `set` must be one that the task could take.
  void remember(int task, const ReplicaSet& set) { known_[task].witness = set; }

  [[nodiscard]] const std::vector<int>& by_free_time() {
    if (!current_) refresh();
    return by_free_time_;
  }

  /// When all links are free.
  [[nodiscard]] double links_free() {
    if (!current_) refresh();
    return links_free_;
  }

  [[nodiscard]] bool rules_out(int task, const Urgency& best) {
    if (!current_) refresh();
    const TaskOutlook& outlook = table_.outlook[task];
    const auto loses = [&](double start) {
      return !Urgency{start + outlook.remaining, start, task}.beats(best);
    };
    Known& known = known_[task];
    if (known.inputs_end < 0) known.inputs_end = inputs_end(task);
    const double arrival = (larger(known.inputs_end, links_free_) + outlook.longest_input) * (1 + 1e-9);
    if (loses(arrival) && loses(first_free_subset(task))) return true;
    return known.witness.count > 0 && loses(start_on(task, known.witness));
  }

 private:
  struct Known {
    double inputs_end = -1;
    ReplicaSet witness;
  };

  void refresh() {
    const double* free = timeline_.processor_free;
    std::sort(by_free_time_.begin(), by_free_time_.end(), [&](int a, int b) { return free[a] < free[b]; });
    links_free_ = *std::max_element(timeline_.link_free, timeline_.link_free + problem_.links + 1);
    current_ = true;
  }

  [[nodiscard]] double inputs_end(int task) const {
    double end = 0;
    for (int i = problem_.in_begin[task]; i < problem_.in_begin[task + 1]; ++i) {
      const int from = problem_.edges[problem_.in_edges[i]].from;
      for (int s = 0; s < replicas_[from].count; ++s) end = larger(end, timeline_.ends_of(from)[s]);
    }
    return end;
  }

  /// When enough of the processors that are free first are so for the task to pass for sure; or infinity.
  [[nodiscard]] double first_free_subset(int task) const {
    const TaskOutlook& outlook = table_.outlook[task];
    const double credit = goal_.credit_transfers ? outlook.transfer_time : 0;
    // A hazard is no less than its probability.
    double failure = 1;
    double duration = 0;
    int size = 0;
    for (const int p : by_free_time_) {
      const double wcet = problem_.wcet_of(task, p);
      if (wcet == infinity) continue;
      failure *= problem_.processor_rate[p] * wcet + outlook.transfer_hazard;
      duration += wcet + credit;
      if (surely_passes(goal_, failure, duration)) return timeline_.processor_free[p];
      if (++size == problem_.max_replicas) break;
    }
    return infinity;
  }

  /// The last start of a task on the processors of `set`, by the arithmetic of the kernel.
  [[nodiscard]] double start_on(int task, const ReplicaSet& set) const {
    double start = 0;
    for (int r = 0; r < set.count; ++r) start = larger(start, timeline_.processor_free[set.processor[r]]);
    for (int i = problem_.in_begin[task]; i < problem_.in_begin[task + 1]; ++i) {
      const PackedEdge& edge = problem_.edges[problem_.in_edges[i]];
      const ReplicaSet& sources = replicas_[edge.from];
      for (int s = 0; s < sources.count; ++s) {
        const double end = timeline_.ends_of(edge.from)[s];
        for (int r = 0; r < set.count; ++r)
          start = larger(start, timeline_.arrival(edge, sources.processor[s], set.processor[r], end));
      }
    }
    return start;
  }

  const Timeline& timeline_;
  const ScheduleView& problem_;
  const ReplicaSet* replicas_;
  const OptionView& table_;
  const BlockGoal& goal_;
  bool current_ = false;
  std::vector<int> by_free_time_;
  double links_free_ = 0;
  /// By task.
  std::vector<Known> known_;
};

}  // namespace ninefold::kernels::cpu
