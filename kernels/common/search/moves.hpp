#pragma once

#include <cstdint>

#include "kernels/common/arena.hpp"
#include "kernels/common/numeric.hpp"
#include "kernels/common/plan_view.hpp"
#include "kernels/common/search/figures.hpp"
#include "kernels/random.hpp"

namespace ninefold::kernels {

/// Changes a plan at random, and can take the last change back.
class Mover {
 public:
  NINEFOLD_HD Mover(Arena& arena, const ScheduleView& problem, const PlanView& plan)
      : problem_(problem),
        plan_(plan),
        rerouted_(arena.take<Rerouted>(2 * std::int64_t{problem.max_degree})),
        touched_(arena.take<int>(2 * std::int64_t{problem.max_degree} + 2)) {}

  /// The tasks whose replicas or transfers have changed, some perhaps twice.
  [[nodiscard]] NINEFOLD_HD int touched_count() const { return touched_count_; }
  [[nodiscard]] NINEFOLD_HD int touched(int i) const { return touched_[i]; }
  /// No task before this position in the order is placed differently.
  [[nodiscard]] NINEFOLD_HD int first_position() const { return first_position_; }

  /// Moves a router of the task at `position`, or moves, adds or drops one of its replicas, or
  /// gives it a neighbour's. False if nothing changed.
  NINEFOLD_APART bool replace(int position, Random& random) {
    begin(position);
    const int task = plan_.order[position];
    const int degree = degree_of(task);
    const int kind = random.few(100);
    if (kind < 25 && degree > 0 && problem_.links_contend) return reroute_one(task, random);
    ReplicaSet set = plan_.replicas[task];
    int added = -1;
    if (kind >= 90 && degree > 0) {
      set = usable_part(task, plan_.replicas[neighbour(task, edge_of(task, random.below(degree)))]);
    } else if (kind >= 77 && set.count > 1) {
      erase(set, random.few(set.count));
    } else {
      added = new_processor(task, random);
      if (added < 0) return false;
      if (kind < 65 || kind >= 77 || set.count == problem_.max_replicas) erase(set, random.few(set.count));
      insert(set, added);
    }
    if (set.count == 0 || same_set(set, plan_.replicas[task])) return false;
    assign(task, set, added, random);
    return true;
  }

  /// Lets the task at `position` trade a processor with one shortly before it.
  NINEFOLD_HD bool trade(int position, Random& random) {
    if (position == 0) return false;
    begin(position - 1 - random.few(smaller(position, reach())));
    const int task = plan_.order[position];
    const int other = plan_.order[first_position_];
    ReplicaSet own = plan_.replicas[task];
    ReplicaSet others = plan_.replicas[other];
    const int own_place = random.few(own.count);
    const int others_place = random.few(others.count);
    const int given = own.processor[own_place];
    const int taken = others.processor[others_place];
    if (!may_add(task, taken) || !may_add(other, given)) return false;
    erase(own, own_place);
    insert(own, taken);
    erase(others, others_place);
    insert(others, given);
    assign(task, own, taken, random);
    assign(other, others, given, random);
    return true;
  }

  /// Moves the task at `position` along the order, but not past a neighbour.
  NINEFOLD_HD bool shift(int position, Random& random) {
    begin(position);
    const int task = plan_.order[position];
    const int direction = random.few(2) == 0 ? -1 : 1;
    int to = position;
    for (int left = 1 + random.few(reach()); left > 0; --left) {
      const int next = to + direction;
      if (next < 0 || next == problem_.tasks || adjacent(task, plan_.order[next])) break;
      to = next;
    }
    rotate(position, to);
    shifted_from_ = position;
    shifted_to_ = to;
    first_position_ = smaller(position, to);
    return to != position;
  }

  NINEFOLD_HD void undo() {
    for (; assigned_count_ > 0; --assigned_count_) {
      plan_.replicas[assigned_[assigned_count_ - 1].task] = assigned_[assigned_count_ - 1].set;
    }
    for (; rerouted_count_ > 0; --rerouted_count_) {
      plan_.routers[rerouted_[rerouted_count_ - 1].edge] = rerouted_[rerouted_count_ - 1].router;
    }
    rotate(shifted_to_, shifted_from_);
  }

 private:
  struct Rerouted {
    int edge;
    std::uint8_t router;
  };
  struct Assigned {
    int task = 0;
    ReplicaSet set;
  };

  NINEFOLD_HD void begin(int position) {
    rerouted_count_ = touched_count_ = assigned_count_ = shifted_from_ = shifted_to_ = 0;
    first_position_ = position;
  }

  /// About as many tasks as run side by side.
  [[nodiscard]] NINEFOLD_HD int reach() const { return larger(problem_.processors, 10); }

  [[nodiscard]] NINEFOLD_HD int degree_of(int task) const {
    return problem_.in_begin[task + 1] - problem_.in_begin[task] + problem_.out_begin[task + 1] -
           problem_.out_begin[task];
  }

  [[nodiscard]] NINEFOLD_HD int edge_of(int task, int i) const {
    const int inputs = problem_.in_begin[task + 1] - problem_.in_begin[task];
    return i < inputs ? problem_.in_edges[problem_.in_begin[task] + i]
                      : problem_.out_edges[problem_.out_begin[task] + i - inputs];
  }

  [[nodiscard]] NINEFOLD_HD int neighbour(int task, int edge) const {
    return problem_.edges[edge].from + problem_.edges[edge].to - task;
  }

  [[nodiscard]] NINEFOLD_HD bool adjacent(int task, int other) const {
    for (int i = degree_of(task) - 1; i >= 0; --i) {
      if (neighbour(task, edge_of(task, i)) == other) return true;
    }
    return false;
  }

  [[nodiscard]] NINEFOLD_HD bool may_add(int task, int processor) const {
    return problem_.wcet_of(task, processor) != infinity && position_in(plan_.replicas[task], processor) < 0;
  }

  [[nodiscard]] NINEFOLD_HD ReplicaSet usable_part(int task, ReplicaSet set) const {
    for (int i = set.count - 1; i >= 0; --i) {
      if (problem_.wcet_of(task, set.processor[i]) == infinity) erase(set, i);
    }
    return set;
  }

  /// Half the time one that a neighbour uses, which saves transfers. -1 if there is none.
  NINEFOLD_HD int new_processor(int task, Random& random) const {
    const int degree = degree_of(task);
    if (degree > 0 && problem_.links_contend && random.few(2) == 0) {
      const ReplicaSet& near = plan_.replicas[neighbour(task, edge_of(task, random.below(degree)))];
      const int processor = near.processor[random.few(near.count)];
      if (may_add(task, processor)) return processor;
    }
    int processor = random.few(problem_.processors);
    for (int tried = 0; tried < problem_.processors; ++tried) {
      if (may_add(task, processor)) return processor;
      processor = processor + 1 == problem_.processors ? 0 : processor + 1;
    }
    return -1;
  }

  NINEFOLD_HD static int either(const ReplicaSet& a, const ReplicaSet& b, Random& random) {
    const int i = random.few(a.count + b.count);
    return i < a.count ? a.processor[i] : b.processor[i - a.count];
  }

  NINEFOLD_HD bool reroute_one(int task, Random& random) {
    const int edge = edge_of(task, random.below(degree_of(task)));
    // A router pays off on a third processor only now and then, as at the hub of a star.
    const int router = random.few(16) == 0
                           ? random.few(problem_.processors)
                           : either(plan_.replicas[task], plan_.replicas[neighbour(task, edge)], random);
    if (router == plan_.routers[edge] ||
        problem_.route_cost(problem_.edges[edge], plan_.routers[edge], router).time == infinity) {
      return false;
    }
    touched_[touched_count_++] = task;
    reroute(task, edge, router);
    return true;
  }

  NINEFOLD_HD void reroute(int task, int edge, int router) {
    rerouted_[rerouted_count_++] = {edge, plan_.routers[edge]};
    plan_.routers[edge] = static_cast<std::uint8_t>(router);
    if (problem_.edges[edge].amount > 0) touched_[touched_count_++] = neighbour(task, edge);
  }

  /// Routers follow: mostly to a processor that both ends of their edge use, and never left behind.
  NINEFOLD_APART void assign(int task, const ReplicaSet& set, int added, Random& random) {
    assigned_[assigned_count_++] = {task, plan_.replicas[task]};
    plan_.replicas[task] = set;
    touched_[touched_count_++] = task;
    for (int i = problem_.links_contend ? degree_of(task) - 1 : -1; i >= 0; --i) {
      const int edge = edge_of(task, i);
      const ReplicaSet& others = plan_.replicas[neighbour(task, edge)];
      const bool at_own = position_in(set, plan_.routers[edge]) >= 0;
      const bool at_others = position_in(others, plan_.routers[edge]) >= 0;
      if (at_own && at_others) continue;
      ReplicaSet shared;
      for (int j = 0; j < set.count; ++j) {
        if (position_in(others, set.processor[j]) >= 0) shared.processor[shared.count++] = set.processor[j];
      }
      if (shared.count > 0 && random.few(8) > 0) {
        reroute(task, edge, shared.processor[random.few(shared.count)]);
      } else if (!at_own && !at_others) {
        reroute(task, edge, added >= 0 && random.few(2) == 0 ? added : either(set, others, random));
      }
    }
  }

  NINEFOLD_HD void rotate(int from, int to) const {
    const int task = plan_.order[from];
    for (const int direction = to > from ? 1 : -1; from != to; from += direction)
      plan_.order[from] = plan_.order[from + direction];
    plan_.order[to] = task;
  }

  const ScheduleView& problem_;
  PlanView plan_;
  Rerouted* rerouted_;
  int* touched_;
  std::array<Assigned, 2> assigned_;
  int rerouted_count_ = 0;
  int touched_count_ = 0;
  int assigned_count_ = 0;
  int shifted_from_ = 0;
  int shifted_to_ = 0;
  int first_position_ = 0;
};

}  // namespace ninefold::kernels
