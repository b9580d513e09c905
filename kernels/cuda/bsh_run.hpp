#pragma once

#include "kernels/common/bsh/state.hpp"
#include "kernels/cuda/subset_table.hpp"
#include "kernels/cuda/team_routers.hpp"

namespace ninefold::kernels::cuda {

/// One BSH run on a team, with its threads over ready tasks, or their inputs, × processors. All its state is
/// in its arrays.
class BshRun {
 public:
  NINEFOLD_HD BshRun(Arena& arena, const ScheduleView& problem, const OptionView& table,
                     const BlockGoal& goal)
      : problem_(problem),
        table_(table),
        goal_(goal),
        tile_(smaller(problem.tasks, 1 + 256 / problem.processors)),
        ready_count_(arena.take<int>(1)),
        input_count_(arena.take<int>(1)),
        starts_(arena.take<double>(std::int64_t{tile_} * problem.processors)),
        passing_(arena.take<double>(std::int64_t{tile_} * problem.processors)),
        timeline_(arena, problem),
        routers_(arena, problem),
        ready_(arena.take<int>(problem.tasks)),
        plan_{nullptr, arena.take<ReplicaSet>(problem.tasks), arena.take<std::uint8_t>(problem.edge_count)},
        waiting_(arena.take<int>(problem.tasks)),
        order_(arena.take<int>(problem.tasks)),
        inputs_(arena.take<Input>(
            smaller<std::int64_t>(problem.edge_count, std::int64_t{tile_} * problem.max_degree))),
        subsets_(arena, problem) {}

  template <class Team>
  NINEFOLD_HD void begin(Team& team) const {
    timeline_.clear(team.rank(), team.size());
    share_out(team, 1, [&](int /*only*/) { *ready_count_ = 0; });
    share_out(team, problem_.tasks, [&](int task) {
      waiting_[task] = problem_.in_begin[task + 1] - problem_.in_begin[task];
      if (waiting_[task] == 0) ready_[team.add(*ready_count_, 1)] = task;
    });
    for (int task = 0; subsets_.exists() && task < problem_.tasks; ++task)
      subsets_.fill(team, task, search_for(task, 0));
  }

  /// Places one task. In a `hurry` it looks at no other.
  template <class Team>
  NINEFOLD_HD void step(Team& team, int number, bool hurry) const {
    const int count = hurry ? 1 : *ready_count_;
    Choice own;
    for (int first = 0; first < count; first += tile_) {
      const int size = smaller(tile_, count - first);
      judge_tile(team, ready_ + first, size);
      share_out(team, size, [&](int i) { own = MoreUrgent{}(own, choice_of(first + i, i)); });
    }
    const Choice best = team.reduce(own, MoreUrgent{});
    const int task = best.urgency.task;
    if (count > tile_) find_starts(team, ready_ + best.place, 1);
    const int place_in_tile = count > tile_ ? 0 : best.place;
    const bool chosen = subsets_.exists() && subsets_.choose(team, task, starts_ + row(place_in_tile),
                                                             best.urgency.start, plan_.replicas[task]);
    share_out(team, 1, [&](int /*only*/) {
      if (!chosen) {
        const SubsetSearch search = search_for(task, place_in_tile);
        const ReplicaSet set = subsets_.exists() ? ReplicaSet{} : search.choose(best.urgency.start);
        plan_.replicas[task] = set.count > 0 ? set : search.fallback();
      }
      order_[number] = task;
      ready_[best.place] = ready_[--*ready_count_];
    });
    const int first_out = problem_.out_begin[task];
    share_out(team, problem_.out_begin[task + 1] - first_out, [&](int i) {
      const int successor = problem_.edges[problem_.out_edges[first_out + i]].to;
      if (team.add(waiting_[successor], -1) == 1) ready_[team.add(*ready_count_, 1)] = successor;
    });
    routers_.place(team, timeline_, plan_, task);
  }

  template <class Team>
  NINEFOLD_HD void store(Team& team, const PlanView& plan) const {
    share_out(team, problem_.tasks, [&](int i) { plan.order[i] = order_[i]; });
    copy_bytes(team, plan.replicas, plan_.replicas, problem_.tasks * sizeof(ReplicaSet));
    copy_bytes(team, plan.routers, plan_.routers, problem_.edge_count);
  }

 private:
  struct alignas(8) Input {
    int edge;
    int row;
  };
  struct Choice {
    Urgency urgency;
    /// In the ready list.
    int place = 0;
  };
  struct MoreUrgent {
    NINEFOLD_HD Choice operator()(const Choice& a, const Choice& b) const {
      return a.urgency.beats(b.urgency) ? a : b;
    }
  };

  [[nodiscard]] NINEFOLD_HD int row(int place_in_tile) const { return place_in_tile * problem_.processors; }

  [[nodiscard]] NINEFOLD_HD SubsetSearch search_for(int task, int place_in_tile) const {
    return {table_, task, problem_.max_replicas, goal_, starts_ + row(place_in_tile)};
  }

  /// Tasks differ in their number of inputs, so the threads go over inputs × processors.
  template <class Team>
  NINEFOLD_HD void find_starts(Team& team, const int* tasks, int size) const {
    const int processors = problem_.processors;
    share_out(team, 1, [&](int /*only*/) { *input_count_ = 0; });
    share_out(team, row(size), [&](int cell) {
      const int i = cell / processors;
      const int p = cell % processors;
      starts_[cell] = problem_.wcet_of(tasks[i], p) == infinity ? infinity : timeline_.processor_free[p];
      NINEFOLD_FEW
      for (int in = problem_.in_begin[tasks[i]] + p; in < problem_.in_begin[tasks[i] + 1]; in += processors)
        inputs_[team.add(*input_count_, 1)] = {problem_.in_edges[in], row(i)};
    });
    share_out(team, row(*input_count_), [&](int cell) {
      const Input input = inputs_[cell / processors];
      const int p = cell % processors;
      const PackedEdge edge = problem_.edges[input.edge];
      if (problem_.wcet_of(edge.to, p) == infinity) return;
      const ReplicaSet& sources = plan_.replicas[edge.from];
      double last = 0;
      NINEFOLD_FEW
      for (int s = 0; s < sources.count; ++s)
        last =
            larger(last, timeline_.arrival(edge, sources.processor[s], p, timeline_.ends_of(edge.from)[s]));
      team.raise(starts_[input.row + p], last);
    });
  }

  template <class Team>
  NINEFOLD_HD void judge_tile(Team& team, const int* tasks, int size) const {
    const int processors = problem_.processors;
    find_starts(team, tasks, size);
    share_out(team, row(size), [&](int cell) {
      const int i = cell / processors;
      const double start = starts_[cell];
      const bool passes = subsets_.exists() ? subsets_.any_by(tasks[i], starts_ + row(i), start)
                                            : start != infinity && search_for(tasks[i], i).any_by(start);
      passing_[cell] = passes ? start : infinity;
    });
  }

  [[nodiscard]] NINEFOLD_HD Choice choice_of(int place, int place_in_tile) const {
    const int task = ready_[place];
    double start = infinity;
    for (int p = 0; p < problem_.processors; ++p) start = smaller(start, passing_[row(place_in_tile) + p]);
    if (start == infinity) start = search_for(task, place_in_tile).fallback_start();
    return {{start + table_.outlook[task].remaining, start, task}, place};
  }

  const ScheduleView& problem_;
  const OptionView& table_;
  BlockGoal goal_;
  /// The ready tasks that are judged at a time.
  int tile_;
  int* ready_count_;
  int* input_count_;
  /// Both by task of the tile and processor. `passing_` repeats a start if a passing subset starts by then,
  /// and is infinite if not.
  double* starts_;
  double* passing_;
  Timeline timeline_;
  TeamRouters routers_;
  int* ready_;
  PlanView plan_;
  /// By task: the predecessors not yet placed.
  int* waiting_;
  int* order_;
  /// Of the tasks of the tile, in any order.
  Input* inputs_;
  SubsetTable subsets_;
};

}  // namespace ninefold::kernels::cuda
