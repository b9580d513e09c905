#pragma once

#include "kernels/common/anneal/draft.hpp"

namespace ninefold::kernels {

/// The scenarios in which each replica of a direct design yields no result. A task that is wholly lost counts
/// against itself alone: its successors see it as good, so that each weak spot shows by itself.
class Survival {
 public:
  NINEFOLD_HD Survival(Arena& arena, const DesignView& problem, const Draft& draft)
      : problem_(problem),
        draft_(draft),
        rows_(problem.slots + problem.tasks),
        lost_(arena.take<ScenarioSet>(std::int64_t{rows_} * problem.blocks)),
        other_(arena.take<ScenarioSet>(std::int64_t{rows_} * problem.blocks)),
        needed_(arena.take<ScenarioSet>(std::int64_t{rows_} * problem.blocks)),
        fatal_(arena.take<ScenarioSet>(problem.blocks)),
        refreshed_(arena.take<int>(problem.tasks)),
        is_refreshed_(arena.take<bool>(problem.tasks)) {}

  /// Between moves.
  NINEFOLD_HD void take_over(const Survival& other) {
    // These two change places.
    lost_ = other.lost_;
    other_ = other.other_;
    refreshed_count_ = other.refreshed_count_;
    blocks_ = other.blocks_;
  }

  /// From here on it looks at this many blocks. `evaluate` and `settle` must follow.
  NINEFOLD_HD void open(int blocks) {
    blocks_ = problem_.routed ? 0 : blocks;
    refreshed_count_ = 0;
    for (int task = 0; task < problem_.tasks; ++task) is_refreshed_[task] = false;
  }

  [[nodiscard]] NINEFOLD_HD int blocks() const { return blocks_; }
  [[nodiscard]] NINEFOLD_HD bool watches(int task) const {
    return problem_.task[task].vital || problem_.task[task].counts;
  }

  /// Those in which the replica is lost, but not its task.
  [[nodiscard]] NINEFOLD_HD ScenarioSet lost(int replica, int block) const {
    return lost_[at(replica, block)];
  }
  [[nodiscard]] NINEFOLD_HD ScenarioSet task_lost(int task, int block) const {
    return lost_[at(problem_.slots + task, block)];
  }
  /// Of the committed design: those in which any task is lost, and those in which a task would be without the
  /// replica.
  [[nodiscard]] NINEFOLD_HD ScenarioSet fatal(int block) const { return fatal_[block]; }
  [[nodiscard]] NINEFOLD_HD ScenarioSet needed(int replica, int block) const {
    return needed_[at(replica, block)];
  }

  [[nodiscard]] NINEFOLD_HD ScenarioSet step_lost(int link_part, int sender, bool relayed, int block) const {
    const ScenarioSet link = problem_.dead_in(link_part, block);
    return relayed ? link | problem_.dead_in(sender, block) : link;
  }

  [[nodiscard]] NINEFOLD_HD ScenarioSet copy_lost(int copy, int block) const {
    ScenarioSet set;
    for (; !draft_.is_replica(copy); copy = draft_[copy].parent)
      set |= step_lost(draft_[copy].part, draft_[copy].sender, draft_[copy].depth > 1, block);
    return set | lost(copy, block);
  }

  /// An input that is yet to be wired misses nothing.
  [[nodiscard]] NINEFOLD_HD ScenarioSet missing(const Input& input, int block) const {
    if (input.count == 0) return {};
    ScenarioSet set = copy_lost(input.copy[0], block);
    for (int c = 1; c < input.count; ++c) set &= copy_lost(input.copy[c], block);
    return set;
  }

  /// Those in which all other replicas of its task are lost.
  [[nodiscard]] NINEFOLD_HD ScenarioSet others_lost(int replica, int block) const {
    const int task = draft_[replica].subject;
    const DesignTask& own = problem_.task[task];
    ScenarioSet set = ScenarioSet::all();
    for (int r = own.first_slot; r < own.first_slot + own.slots; ++r) {
      if (r != replica && draft_[r].used()) set &= lost(r, block);
    }
    return set | task_lost(task, block);
  }

  /// While a move is made: brings one task up to date, until `restore`.
  NINEFOLD_APART void refresh(int task) {
    if (!watches(task)) return;
    if (!is_refreshed_[task]) copy_task(refreshed_[refreshed_count_++] = task, lost_, other_);
    is_refreshed_[task] = true;
    for (int block = 0; block < blocks_; ++block) compute(task, block);
  }

  NINEFOLD_HD void restore() {
    for (; refreshed_count_ > 0; --refreshed_count_) {
      copy_task(refreshed_[refreshed_count_ - 1], other_, lost_);
      is_refreshed_[refreshed_[refreshed_count_ - 1]] = false;
    }
  }

  /// Takes in the whole draft, until `settle` or `take_back`. Gives how often a vital task is lost in a
  /// required scenario.
  NINEFOLD_APART int evaluate() {
    restore();
    take_back();
    int breaches = 0;
    for (int block = 0; block < blocks_; ++block) {
      for (int task = 0; task < problem_.tasks; ++task) {
        if (!watches(task)) continue;
        compute(task, block);
        if (problem_.task[task].vital)
          breaches += (task_lost(task, block) & problem_.required[block]).count();
      }
    }
    return breaches;
  }

  NINEFOLD_HD void take_back() {
    ScenarioSet* const kept = other_;
    other_ = lost_;
    lost_ = kept;
  }

  NINEFOLD_APART void settle() {
    for (int block = 0; block < blocks_; ++block) {
      fatal_[block] = {};
      for (int r = 0; r < problem_.slots; ++r) needed_[at(r, block)] = {};
      for (int task = problem_.tasks - 1; task >= 0; --task) {
        if (watches(task)) pass_need_on(task, block);
      }
    }
  }

 private:
  [[nodiscard]] NINEFOLD_HD std::int64_t at(int row, int block) const {
    return std::int64_t{block} * rows_ + row;
  }

  NINEFOLD_HD void copy_task(int task, const ScenarioSet* from, ScenarioSet* to) const {
    const DesignTask& own = problem_.task[task];
    for (int block = 0; block < blocks_; ++block) {
      for (int r = own.first_slot; r < own.first_slot + own.slots; ++r) to[at(r, block)] = from[at(r, block)];
      to[at(problem_.slots + task, block)] = from[at(problem_.slots + task, block)];
    }
  }

  NINEFOLD_HD void compute(int task, int block) const {
    const DesignTask& own = problem_.task[task];
    ScenarioSet all = ScenarioSet::all();
    for (int r = own.first_slot; r < own.first_slot + own.slots; ++r) {
      ScenarioSet set = ScenarioSet::all();
      if (draft_[r].used()) {
        set = problem_.dead_in(draft_[r].part, block);
        const Input* inputs = draft_.inputs_of(r, own);
        for (int i = 0; i < own.edges; ++i) set |= missing(inputs[i], block);
      }
      lost_[at(r, block)] = set;
      all &= set;
    }
    for (int r = own.first_slot; r < own.first_slot + own.slots; ++r) lost_[at(r, block)] &= ~all;
    lost_[at(problem_.slots + task, block)] = all;
  }

  NINEFOLD_HD void pass_need_on(int task, int block) const {
    const DesignTask& own = problem_.task[task];
    fatal_[block] |= task_lost(task, block);
    for (int r = own.first_slot; r < own.first_slot + own.slots; ++r) {
      if (!draft_[r].used()) continue;
      const ScenarioSet need = (needed(r, block) | others_lost(r, block)) - task_lost(task, block);
      needed_[at(r, block)] = need;
      const Input* inputs = draft_.inputs_of(r, own);
      for (int i = 0; i < own.edges; ++i) {
        for (int c = 0; c < inputs[i].count; ++c) {
          const int source = draft_.source_of(inputs[i].copy[c]);
          ScenarioSet alone = need;
          for (int other = 0; other < inputs[i].count; ++other) {
            if (other != c && draft_.source_of(inputs[i].copy[other]) != source)
              alone &= copy_lost(inputs[i].copy[other], block);
          }
          needed_[at(source, block)] |= alone;
        }
      }
    }
  }

  const DesignView& problem_;
  const Draft& draft_;
  /// A row for each slot, and then one for each task.
  int rows_;
  ScenarioSet* lost_;
  /// The committed rows, as far as `lost_` differs.
  ScenarioSet* other_;
  ScenarioSet* needed_;
  ScenarioSet* fatal_;
  int* refreshed_;
  bool* is_refreshed_;
  int refreshed_count_ = 0;
  int blocks_ = 0;
};

}  // namespace ninefold::kernels
