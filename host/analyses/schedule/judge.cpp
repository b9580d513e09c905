#include "host/analyses/schedule/judge.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/analyses/schedule/direct.hpp"
#include "host/analyses/schedule/time_limit.hpp"
#include "host/analyses/shortfall.hpp"
#include "host/core/times.hpp"

namespace ninefold::analyses::schedule {
namespace {

Shortfall over_goal(const Study& study, const Design& closest, double goal) {
  const double reached = risk(study, closest);
  return {reached, closest.weakest_task,
          fmt::format("{}, with up to {} replicas; the limiting task is {}",
                      missed_goal_text(study.model, study.goal_kind, goal, reached),
                      study.quick.problem.max_replicas, quote(study.model.tasks[closest.weakest_task].name))};
}

Shortfall over_deadline(const Study& study, const Design& shortest, TimeLimit limit, double bound) {
  const std::vector<Replica>& replicas = shortest.schedule.replicas;
  const auto last = std::max_element(replicas.begin(), replicas.end(),
                                     [](const Replica& a, const Replica& b) { return a.end < b.end; });
  return late_shortfall(study.model, last->task, limit.time, last->end.value(), bound, limit.name);
}

}  // namespace

ScheduleResult judge(const Study& study, const DesignPtr& held, const LowerBound& bound, bool routing,
                     ScheduleResult result) {
  const Design& design = *held;
  const double goal = result.goal.value_or(kernels::infinity);
  const double makespan = design.figures.makespan.value();
  // A schedule may also be shorter without its routers.
  const auto late = [&](Time deadline) {
    return !in_time(study.model, makespan, deadline) &&
           (routing || !in_time(study.model, direct_makespan(study, design), deadline));
  };
  const std::optional<TimeLimit> limit = time_limit_of(study.model, result);
  if (risk(study, design) > goal) {
    result.shortfall = over_goal(study, design, goal);
  } else if (limit && late(limit->time)) {
    result.shortfall = over_deadline(study, design, *limit, bound.at(goal, makespan, routing));
    if (routing && !study.model.edges.empty())
      result.shortfall->reason += "; that bound is for schedules with routers, so try --no-routing";
  } else if (routing) {
    result.feasible = true;
    result.schedule = held.use_count() == 1 ? std::move(std::const_pointer_cast<Design>(held)->schedule)
                                            : Schedule(design.schedule);
    result.figures = design.figures;
    result.faults = design.faults;
    result.lower_bound = bound.at(goal, makespan, routing);
    result.optimal = !result.deadline && result.lower_bound == makespan;
  } else {
    result.lower_bound = bound.at(goal, makespan, routing);
    remove_routers(study, design, result);
  }
  return result;
}

}  // namespace ninefold::analyses::schedule
