#pragma once

#include "kernels/common/plan_view.hpp"
#include "kernels/common/timeline.hpp"
#include "kernels/cuda/team.hpp"

namespace ninefold::kernels::cuda {

/// RouterChoice for a team. Each processor of a source or a target is a candidate. The team looks up all
/// their hops at once, and then each candidate books its own on a copy of the links that they use.
class TeamRouters {
 public:
  NINEFOLD_HD TeamRouters(Arena& arena, const ScheduleView& problem)
      : ready_(arena.take<double>(problem.max_replicas)),
        arrivals_(arena.take<double>(std::int64_t{2} * problem.max_replicas * problem.max_replicas)),
        hops_(arena.take<Hop>(std::int64_t{4} * problem.max_replicas * problem.max_replicas *
                              problem.max_hops)),
        link_free_(arena.take<double>(std::int64_t{2} * problem.max_replicas * (problem.links + 1))) {}

  template <class Team>
  NINEFOLD_HD void place(Team& team, const Timeline& timeline, const PlanView& plan, int task) const {
    const ScheduleView& problem = timeline.problem;
    const ReplicaSet& targets = plan.replicas[task];
    share_out(team, targets.count, [&](int i) { ready_[i] = timeline.processor_free[targets.processor[i]]; });
    NINEFOLD_FEW
    for (int i = problem.in_begin[task]; i < problem.in_begin[task + 1]; ++i)
      deliver(team, timeline, plan, problem.in_edges[i], targets);
    share_out(team, targets.count, [&](int i) {
      const int processor = targets.processor[i];
      timeline.processor_free[processor] = timeline.ends_of(task)[i] =
          ready_[i] + problem.wcet_of(task, processor);
    });
  }

 private:
  struct Hop {
    double duration;
    int link;
  };

  struct Offer {
    double arrival = infinity;
    /// The processor, and below it the candidate.
    std::int64_t rank = INT32_MAX;
  };
  struct Earlier {
    NINEFOLD_HD Offer operator()(const Offer& a, const Offer& b) const {
      return a.arrival < b.arrival || (a.arrival == b.arrival && a.rank < b.rank) ? a : b;
    }
  };
  static constexpr int most_candidates = 2 * replica_limit;

  template <class Team>
  NINEFOLD_HD void deliver(Team& team, const Timeline& timeline, const PlanView& plan, int index,
                           const ReplicaSet& targets) const {
    const ScheduleView& problem = timeline.problem;
    const PackedEdge edge = problem.edges[index];
    const ReplicaSet& sources = plan.replicas[edge.from];
    const int gathers = sources.count;
    // As many transfers as candidates. Each transfer has a place for each hop of the longest route.
    const int count = gathers + targets.count;
    const int length = problem.links_contend ? problem.max_hops : 0;
    const int row = problem.links + 1;
    const auto processor = [&](int i) -> int {
      return *(i < gathers ? &sources.processor[i] : &targets.processor[i - gathers]);
    };
    share_out(team, count * count, [&](int cell) {
      const int candidate = cell / count;
      const int transfer = cell % count;
      const int source = processor(transfer < gathers ? transfer : candidate);
      const int target = processor(transfer < gathers ? candidate : transfer);
      const std::int64_t* rows = problem.route_begin + edge.routes + source;
      NINEFOLD_FEW
      for (int hop = 0; hop < length; ++hop) {
        const int link = rows[0] + hop < rows[1]
                             ? problem.route_links[(rows[0] + hop) * problem.stride + target]
                             : problem.links;
        hops_[cell * length + hop] = {edge.amount * problem.link_weight[edge.weights + link], link};
        team.set(link_free_[candidate * row + link], timeline.link_free[link]);
      }
    });
    Offer own;
    NINEFOLD_FEW
    for (int candidate = team.rank(); candidate < count; candidate += team.size()) {
      const double arrival = book(problem, timeline.ends_of(edge.from), candidate, gathers, count, length);
      own = Earlier{}(own, {arrival, processor(candidate) * most_candidates + candidate});
    }
    const auto best = static_cast<int>(team.reduce(own, Earlier{}).rank);
    const int chosen = best % most_candidates;
    share_out(team, count, [&](int transfer) {
      NINEFOLD_FEW
      for (int hop = 0; hop < length; ++hop) {
        const int link = hops_[(chosen * count + transfer) * length + hop].link;
        team.set(timeline.link_free[link], link_free_[chosen * row + link]);
      }
      if (transfer == 0) plan.routers[index] = static_cast<std::uint8_t>(best / most_candidates);
      if (const int target = transfer - gathers; target >= 0)
        ready_[target] = larger(ready_[target], arrivals_[chosen * problem.max_replicas + target]);
    });
  }

  /// Gives the last arrival.
  NINEFOLD_HD double book(const ScheduleView& problem, const double* ends, int candidate, int gathers,
                          int count, int length) const {
    const Hop* hop = hops_ + std::int64_t{candidate} * count * length;
    double* free = link_free_ + std::int64_t{candidate} * (problem.links + 1);
    const auto send = [&](double time) {
      NINEFOLD_FEW
      for (const Hop* last = hop + length; hop != last; ++hop) {
        if (hop->link != problem.links)
          free[hop->link] = time = larger(time, free[hop->link]) + hop->duration;
      }
      return time;
    };
    double fires = 0;
    NINEFOLD_FEW
    for (int i = 0; i < gathers; ++i) fires = larger(fires, send(ends[i]));
    double last = 0;
    NINEFOLD_FEW
    for (int i = 0; i < count - gathers; ++i)
      last = larger(last, arrivals_[candidate * problem.max_replicas + i] = send(fires));
    return last;
  }

  /// By target: when it may start.
  double* ready_;
  /// These three by candidate, and then by target, by transfer and hop, and by link.
  double* arrivals_;
  Hop* hops_;
  double* link_free_;
};

}  // namespace ninefold::kernels::cuda
