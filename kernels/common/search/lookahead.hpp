#pragma once

#include "kernels/common/plan_view.hpp"
#include "kernels/common/search/figures.hpp"
#include "kernels/common/timeline.hpp"
#include "kernels/random.hpp"

namespace ninefold::kernels {

/// Judges one task's placement in time proportional to its edges, during a sweep along the order.
///
/// All before the task has been laid out exactly. For all after it, a backward pass has left the
/// longest path from each replica, processor and link to the end. Their sums are the lengths of the
/// paths through the task, and its `strain` weighs those that are nearly critical.
class Lookahead {
 public:
  NINEFOLD_HD Lookahead(Arena& arena, const ScheduleView& problem, const PlanView& plan)
      : problem_(problem),
        plan_(plan),
        timeline_(arena, problem),
        resource_tail_(arena.take<double>(problem.processors + problem.links)),
        replica_tail_(arena.take<double>(std::int64_t{problem.tasks} * problem.max_replicas)),
        history_(arena.take<Saved>(std::int64_t{problem.max_replicas} *
                                   (problem.tasks + 2 * std::int64_t{problem.edge_count} * hops()))),
        history_mark_(arena.take<std::int64_t>(problem.tasks)),
        trial_(arena.take<Saved>(2 * std::int64_t{problem.max_replicas} * problem.max_degree * hops())),
        ranks_(arena.take<Rank>(problem.tasks)),
        urgency_(arena.take<double>(problem.tasks)) {}

  /// Runs the backward pass, and gives the makespan.
  NINEFOLD_HD double begin_sweep() {
    timeline_.clear();
    for (int i = 0; i < problem_.processors + problem_.links; ++i) resource_tail_[i] = 0;
    for (std::int64_t i = 0; i < std::int64_t{problem_.tasks} * problem_.max_replicas; ++i)
      replica_tail_[i] = 0;
    history_size_ = 0;
    double makespan = 0;
    for (int position = problem_.tasks - 1; position >= 0; --position) {
      history_mark_[position] = history_size_;
      makespan = larger(makespan, step_back(plan_.order[position]));
    }
    return makespan;
  }

  /// Takes the task at `position` out of the tails. A path that is shorter than the longest by
  /// `softness` then counts about 1/e as much.
  NINEFOLD_HD void enter(int position, double softness) {
    longest_ = 0;
    for (int p = 0; p < problem_.processors; ++p)
      longest_ = larger(longest_, timeline_.processor_free[p] + resource_tail_[p]);
    for (; history_size_ > history_mark_[position]; --history_size_) {
      resource_tail_[history_[history_size_ - 1].index] = history_[history_size_ - 1].value;
    }
    sharpness_ = 1 / (16 * softness);
    // The longest path may lead over an edge that passes the task by, and through no processor here.
    const int task = plan_.order[position];
    for (int i = 0; i < plan_.replicas[task].count; ++i) {
      for (int j = problem_.in_begin[task]; j < problem_.in_begin[task + 1]; ++j) {
        longest_ = larger(
            longest_, timeline_.ends_of(problem_.edges[problem_.in_edges[j]].from)[0] + tails_of(task)[i]);
      }
    }
  }

  /// Of the entered task, as the plan now has it. Only differences mean something.
  [[nodiscard]] NINEFOLD_APART double strain(int task) const {
    const ReplicaSet& set = plan_.replicas[task];
    Trial trial{{}, *this, trial_};
    ReplicaTimes ends{};
    for (int i = problem_.in_begin[task]; i < problem_.in_begin[task + 1]; ++i) {
      const int edge = problem_.in_edges[i];
      timeline_.deliver(edge, plan_.replicas[problem_.edges[edge].from], plan_.routers[edge], set, ends,
                        trial);
    }
    double total = link_share * trial.strain;
    for (int i = 0; i < set.count; ++i) {
      const int processor = set.processor[i];
      const double free = timeline_.processor_free[processor];
      ends[i] = larger(ends[i], free) + problem_.wcet_of(task, processor);
      total += weight(ends[i] + resource_tail_[processor]) - weight(free + resource_tail_[processor]);
    }
    trial.weigh = false;
    for (int i = problem_.out_begin[task]; i < problem_.out_begin[task + 1]; ++i) {
      total += weight(path_over(problem_.out_edges[i], set, ends, trial));
    }
    while (trial.next != trial_) {
      --trial.next;
      timeline_.link_free[trial.next->index] = trial.next->value;
    }
    return total;
  }

  /// Lays out the entered task, and ranks it for `reorder`: by its start if `bias` is 1, and by its
  /// latest start if it is 0.
  NINEFOLD_HD void leave(int position, double bias, double noise, int replicas_before) {
    const int task = plan_.order[position];
    Unobserved unobserved;
    timeline_.place(task, plan_.replicas, plan_.routers, unobserved);
    const ReplicaSet& set = plan_.replicas[task];
    double start = 0;
    double tail = 0;
    for (int i = 0; i < set.count; ++i)
      start += timeline_.ends_of(task)[i] - problem_.wcet_of(task, set.processor[i]);
    for (int i = 0; i < replicas_before; ++i) tail += tails_of(task)[i];
    double key = bias * start / set.count - (1 - bias) * tail / replicas_before + noise;
    for (int i = problem_.in_begin[task]; i < problem_.in_begin[task + 1]; ++i) {
      key = larger(key, urgency_[problem_.edges[problem_.in_edges[i]].from]);
    }
    urgency_[task] = key;
    ranks_[position] = {key, position, task};
  }

  /// After a whole sweep, sorts the order by rank. Shell's method needs no memory, and likes an
  /// input that is nearly sorted.
  NINEFOLD_HD void reorder() const {
    int gap = 1;
    while (gap < problem_.tasks / 9) gap = 3 * gap + 1;
    for (; gap > 0; gap /= 3) {
      for (int i = gap; i < problem_.tasks; ++i) {
        const Rank rank = ranks_[i];
        int j = i;
        for (; j >= gap && rank.before(ranks_[j - gap]); j -= gap) ranks_[j] = ranks_[j - gap];
        ranks_[j] = rank;
      }
    }
    for (int i = 0; i < problem_.tasks; ++i) plan_.order[i] = ranks_[i].task;
  }

 private:
  /// A late link counts less than a late processor, since its next transfer can often go elsewhere.
  static constexpr double link_share = 0.3;

  struct Saved {
    double value;
    int index;
  };

  struct Rank {
    double key;
    int position;
    int task;
    [[nodiscard]] NINEFOLD_HD bool before(const Rank& other) const {
      return key < other.key || (key == other.key && position < other.position);
    }
  };

  struct Trial : Unobserved {
    const Lookahead& owner;
    Saved* next;
    bool weigh = true;
    double strain = 0;

    NINEFOLD_HD void hop(int link, double /*start*/, double end) {
      const double was_free = owner.timeline_.link_free[link];
      *next++ = {was_free, link};
      if (!weigh) return;
      const double tail = owner.resource_tail_[owner.problem_.processors + link];
      strain += owner.weight(end + tail) - owner.weight(was_free + tail);
    }
  };

  [[nodiscard]] NINEFOLD_HD int hops() const { return problem_.links_contend ? problem_.max_hops : 0; }

  [[nodiscard]] NINEFOLD_HD double* tails_of(int task) const {
    return replica_tail_ + std::int64_t{task} * problem_.max_replicas;
  }

  /// (1 + x/16)^16 stands in for e^x, and rounds alike on every back end.
  [[nodiscard]] NINEFOLD_HD double weight(double length) const {
    double x = smaller(larger(1 + (length - longest_) * sharpness_, 0.0), 1e6);
    x *= x;
    x *= x;
    x *= x;
    return x * x;
  }

  /// The longest path over an edge out of the entered task. The scatters are taken not to wait.
  NINEFOLD_HD double path_over(int edge, const ReplicaSet& sources, const ReplicaTimes& ends,
                               Trial& trial) const {
    const PackedEdge& packed = problem_.edges[edge];
    const int router = plan_.routers[edge];
    double fires = 0;
    for (int i = 0; i < sources.count; ++i) {
      fires = larger(fires, timeline_.send(edge, true, sources.processor[i], router, ends[i], trial));
    }
    const ReplicaSet& targets = plan_.replicas[packed.to];
    double after = 0;
    for (int i = 0; i < targets.count; ++i) {
      after = larger(after, packed.amount * problem_.route_cost(packed, router, targets.processor[i]).time +
                                tails_of(packed.to)[i]);
    }
    return fires + after;
  }

  NINEFOLD_HD double occupy(int resource, double tail, double duration) {
    history_[history_size_++] = {resource_tail_[resource], resource};
    return resource_tail_[resource] = larger(tail, resource_tail_[resource]) + duration;
  }

  NINEFOLD_HD double send_back(const PackedEdge& edge, int source, int target, double tail) {
    if (source == target || !problem_.links_contend) return tail;
    for (std::int64_t row = problem_.route_begin[edge.routes + source + 1] - 1;
         row >= problem_.route_begin[edge.routes + source]; --row) {
      const int link = problem_.route_links[row * problem_.stride + target];
      if (link != problem_.links)
        tail =
            occupy(problem_.processors + link, tail, edge.amount * problem_.link_weight[edge.weights + link]);
    }
    return tail;
  }

  /// The mirror image of Timeline::place. Gives the task's longest tail.
  NINEFOLD_HD double step_back(int task) {
    const ReplicaSet& set = plan_.replicas[task];
    double* tails = tails_of(task);
    double longest = 0;
    for (int i = 0; i < set.count; ++i) {
      tails[i] = occupy(set.processor[i], tails[i], problem_.wcet_of(task, set.processor[i]));
      longest = larger(longest, tails[i]);
    }
    for (int j = problem_.in_begin[task + 1] - 1; j >= problem_.in_begin[task]; --j) {
      const PackedEdge& edge = problem_.edges[problem_.in_edges[j]];
      const int router = plan_.routers[problem_.in_edges[j]];
      double fires = 0;
      for (int i = set.count - 1; i >= 0; --i)
        fires = larger(fires, send_back(edge, router, set.processor[i], tails[i]));
      const ReplicaSet& sources = plan_.replicas[edge.from];
      for (int i = sources.count - 1; i >= 0; --i) {
        double& tail = tails_of(edge.from)[i];
        tail = larger(tail, send_back(edge, sources.processor[i], router, fires));
      }
    }
    return longest;
  }

  const ScheduleView& problem_;
  PlanView plan_;
  Timeline timeline_;
  /// Processors, then links.
  double* resource_tail_;
  double* replica_tail_;
  /// What the backward pass overwrote, so that a sweep can unwind it task by task.
  Saved* history_;
  std::int64_t* history_mark_;
  Saved* trial_;
  Rank* ranks_;
  double* urgency_;
  std::int64_t history_size_ = 0;
  double longest_ = 0;
  double sharpness_ = 0;
};

}  // namespace ninefold::kernels
