#pragma once

#include <cassert>

#include "kernels/common/plan_view.hpp"
#include "kernels/common/search/figures.hpp"
#include "kernels/common/timeline.hpp"

namespace ninefold::kernels {

/// The Evaluator of `cpu` and `cuda`. It saves the state of processors and links every few tasks,
/// and lays out a changed plan from the last such checkpoint before the change.
class IncrementalEvaluator {
 public:
  NINEFOLD_HD IncrementalEvaluator(Arena& arena, const ScheduleView& problem)
      : problem_(problem),
        timeline_(arena, problem),
        links_(problem.links_contend ? problem.links : 0),
        // Saving a state then costs a small part of reaching it.
        spacing_(4 + (problem.processors + links_) / 8),
        saved_times_(arena.take<Times>(problem.tasks / spacing_ + 1)),
        saved_states_(
            arena.take<double>(std::int64_t{problem.tasks / spacing_ + 1} * (problem.processors + links_))) {}

  [[nodiscard]] NINEFOLD_APART Block block(const PlanView& plan, int task) const {
    const ReplicaSet& set = plan.replicas[task];
    Block block{infinity, 0};
    double failure = 1;
    for (int i = 0; i < set.count; ++i) {
      const Block own = replica(plan, task, set.processor[i]);
      if (set.count == 1) return own;
      failure *= failure_of(own.hazard);
      block = {smaller(block.hazard, own.hazard), block.duration + own.duration};
    }
    // Where the probability has rounded to 1, the best replica alone still bounds the hazard.
    block.hazard = smaller(block.hazard, hazard_of(failure));
    return block;
  }

  NINEFOLD_HD void changed_from(int position) { known_until_ = smaller(known_until_, position); }

  NINEFOLD_HD Times times(const PlanView& plan) {
    const Times times = lay_out_from(plan, known_until_ / spacing_);
#ifndef NDEBUG
    const Times in_full = lay_out_from(plan, 0);
    assert(times.makespan == in_full.makespan && times.end_sum == in_full.end_sum);
#endif
    known_until_ = problem_.tasks - 1;
    return times;
  }

 private:
  [[nodiscard]] NINEFOLD_HD Block replica(const PlanView& plan, int task, int processor) const {
    const double wcet = problem_.wcet_of(task, processor);
    Block own{problem_.processor_rate[processor] * wcet, wcet};
    if (!problem_.links_contend) return own;
    const auto add = [&](const PackedEdge& edge, int source, int target) {
      const RouteCost& cost = problem_.route_cost(edge, source, target);
      own = {own.hazard + edge.amount * cost.hazard, own.duration + edge.amount * cost.time};
    };
    for (int i = problem_.in_begin[task]; i < problem_.in_begin[task + 1]; ++i) {
      add(problem_.edges[problem_.in_edges[i]], plan.routers[problem_.in_edges[i]], processor);
    }
    for (int i = problem_.out_begin[task]; i < problem_.out_begin[task + 1]; ++i) {
      add(problem_.edges[problem_.out_edges[i]], processor, plan.routers[problem_.out_edges[i]]);
    }
    return own;
  }

  NINEFOLD_HD static void copy(const double* from, double* to, int count) {
    for (int i = 0; i < count; ++i) to[i] = from[i];
  }

  [[nodiscard]] NINEFOLD_HD double* state(int checkpoint) const {
    return saved_states_ + std::int64_t{checkpoint} * (problem_.processors + links_);
  }

  [[nodiscard]] NINEFOLD_APART Times lay_out_from(const PlanView& plan, int checkpoint) const {
    Times times;
    if (checkpoint == 0) {
      timeline_.clear();
    } else {
      times = saved_times_[checkpoint];
      copy(state(checkpoint), timeline_.processor_free, problem_.processors);
      copy(state(checkpoint) + problem_.processors, timeline_.link_free, links_);
    }
    Unobserved unobserved;
    for (int position = checkpoint * spacing_;;) {
      for (const int last = smaller(position + spacing_, problem_.tasks); position < last; ++position) {
        const double end = timeline_.place(plan.order[position], plan.replicas, plan.routers, unobserved);
        times = {larger(times.makespan, end), times.end_sum + end};
      }
      if (position == problem_.tasks) return times;
      saved_times_[++checkpoint] = times;
      copy(timeline_.processor_free, state(checkpoint), problem_.processors);
      copy(timeline_.link_free, state(checkpoint) + problem_.processors, links_);
    }
  }

  const ScheduleView& problem_;
  Timeline timeline_;
  int links_;
  int spacing_;
  Times* saved_times_;
  double* saved_states_;
  /// Checkpoints and replica ends hold for all positions before this one.
  int known_until_ = 0;
};

}  // namespace ninefold::kernels
