#pragma once

#include "kernels/common/plan_view.hpp"
#include "kernels/common/timeline.hpp"

namespace ninefold::kernels {

/// Places a task on a Timeline, with each router where the data reaches all replicas first.
class RouterChoice {
 public:
  NINEFOLD_HD RouterChoice(Arena& arena, const ScheduleView& problem)
      : bookings_(
            arena.take<Booking>(static_cast<std::int64_t>(problem.max_hops) * 2 * problem.max_replicas)) {}

  /// Reads the task's replicas from the plan, writes its routers there, and gives its last end.
  NINEFOLD_HD double place(const Timeline& timeline, const PlanView& plan, int task) const {
    const ScheduleView& problem = timeline.problem;
    const ReplicaSet targets = plan.replicas[task];
    Unobserved unobserved;
    ReplicaTimes ready{};
    for (int i = problem.in_begin[task]; i < problem.in_begin[task + 1]; ++i) {
      const int edge = problem.in_edges[i];
      const ReplicaSet sources = plan.replicas[problem.edges[edge].from];
      const int router = best_router(timeline, edge, sources, targets);
      plan.routers[edge] = static_cast<std::uint8_t>(router);
      timeline.deliver(edge, sources, router, targets, ready, unobserved);
    }
    return timeline.execute(task, targets, ready, unobserved);
  }

 private:
  struct Booking {
    double was_free;
    int link;
  };

  /// Notes what a delivery books, so that it can be taken back.
  struct Trial : Unobserved {
    const double* link_free;
    Booking* next;
    NINEFOLD_HD void hop(int link, double /*start*/, double /*end*/) { *next++ = {link_free[link], link}; }
  };

  [[nodiscard]] NINEFOLD_HD int best_router(const Timeline& timeline, int edge, const ReplicaSet& sources,
                                            const ReplicaSet& targets) const {
    int best = -1;
    double best_arrival = infinity;
    for (int i = 0; i < sources.count + targets.count; ++i) {
      const int router = i < sources.count ? sources.processor[i] : targets.processor[i - sources.count];
      if (i >= sources.count && position_in(sources, router) >= 0) continue;
      Trial trial{{}, timeline.link_free, bookings_};
      ReplicaTimes ready{};
      timeline.deliver(edge, sources, router, targets, ready, trial);
      while (trial.next != bookings_) {
        --trial.next;
        timeline.link_free[trial.next->link] = trial.next->was_free;
      }
      double arrival = 0;
      for (int j = 0; j < targets.count; ++j) arrival = larger(arrival, ready[j]);
      if (best < 0 || arrival < best_arrival || (arrival == best_arrival && router < best)) {
        best = router;
        best_arrival = arrival;
      }
    }
    return best;
  }

  Booking* bookings_;
};

}  // namespace ninefold::kernels
