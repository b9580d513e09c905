#include "host/analyses/schedule/deadline.hpp"

#include "host/analyses/schedule/bsh.hpp"
#include "host/analyses/schedule/direct.hpp"
#include "host/analyses/schedule/goal_range.hpp"
#include "host/analyses/schedule/judge.hpp"
#include "host/analyses/schedule/search.hpp"
#include "host/core/times.hpp"

namespace ninefold::analyses::schedule {
namespace {

/// Of a refusal: the makespan at which it meets the goal; infinite if it does not.
double makespan_reached(const Study& study, const Design& design, const ScheduleResult& refusal) {
  const bool late_only = risk(study, design) <= refusal.goal.value_or(kernels::infinity) &&
                         refusal.goal_status != GoalStatus::missed && refusal.shortfall;
  return late_only ? refusal.shortfall->best_reached.value_or(kernels::infinity) : kernels::infinity;
}

}  // namespace

void meet_deadline(const Study& study, Time deadline, bool routing, ScheduleResult& result) {
  const ScheduleResult request = result;
  const double goal = request.goal.value_or(kernels::infinity);
  const double latest = latest_end(study.model, deadline);
  const SearchSettings settings{request.effort, request.seed};

  Pool pool(study);
  std::vector<DesignPtr> ends;
  std::vector<double> range;
  const bool started = finishes([&] {
    range = reachable_goals(study, &ends);
    range.push_back(goal);
    pool.add(run_bsh(study, range));
  });
  // Only now, so that a time limit goes to a first schedule before it goes to a bound.
  LowerBound bound(study);
  if (started && request.method == ScheduleMethod::search)
    finishes([&] { search_deadline(study, settings, range, goal, latest, pool, bound); });
  if (study.run.cut_short()) pool.add(ends);
  const DesignPtr first = pool.for_deadline(goal, latest);
  if (!first) return;
  result = judge(study, first, bound, routing, request);
  if (result.feasible) return;

  const auto settles = [&](const DesignPtr& design, double to_beat) {
    ScheduleResult other = judge(study, design, bound, routing, request);
    if (other.feasible || makespan_reached(study, *design, other) < to_beat) result = std::move(other);
    return result.feasible;
  };
  // The search has judged by the times with routers, and the best design may be late without them.
  for (const DesignPtr& design : routing ? std::vector<DesignPtr>{} : pool.meeting(goal)) {
    if (design != first && direct_makespan(study, *design) <= latest && settles(design, 0)) return;
  }
  if (bound.at(goal, first->figures.makespan.value(), routing) > latest || study.run.context().should_stop())
    return;
  // A run without the deadline takes other paths, and may be luckier.
  std::vector<DesignPtr> shortest = run_bsh(study, {goal});
  if (request.method == ScheduleMethod::search)
    shortest = search_goals(study, settings, {goal}, shortest, bound);
  if (shortest[0]) settles(shortest[0], makespan_reached(study, *first, result));
}

}  // namespace ninefold::analyses::schedule
