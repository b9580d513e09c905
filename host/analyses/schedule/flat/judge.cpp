#include "host/analyses/schedule/flat/judge.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/analyses/fault_text.hpp"
#include "host/analyses/findings.hpp"
#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/flat/obstacles.hpp"
#include "host/analyses/schedule/time_limit.hpp"
#include "host/analyses/shortfall.hpp"
#include "host/core/times.hpp"
#include "host/model/quantity_text.hpp"

namespace ninefold::analyses::schedule::flat {
namespace {

constexpr std::string_view not_proven = "not found, though not proven impossible: ";

const Replica& last_of(const Schedule& schedule) {
  return *std::max_element(schedule.replicas.begin(), schedule.replicas.end(),
                           [](const Replica& a, const Replica& b) { return a.end < b.end; });
}

/// The safety-related task with the fewest places to run, and of those the fewest replicas.
std::size_t most_confined(const Packing& packing) {
  const auto room = [](const TaskRules& rules) {
    return std::tuple(!rules.vital && !rules.counts, rules.hosts.size(), rules.most);
  };
  return std::min_element(packing.rules.begin(), packing.rules.end(),
                          [&](const TaskRules& a, const TaskRules& b) { return room(a) < room(b); }) -
         packing.rules.begin();
}

std::string hourly_advice(const Model& model, const FaultFigures& faults, double goal) {
  const HourlyFailure& figure = faults.per_hour.value();
  const double rest = figure.total - figure.undetected;
  if (figure.low <= goal) return "its bounds lie on both sides of the goal";
  if (figure.undetected > rest && rest < goal) {
    return fmt::format(
        "most of it is undetected faults of {}; it would pass if {:.0f}% fewer of their faults went "
        "undetected",
        names_text(model, faults.undetected_single_points),
        std::ceil(100 * (1 - (goal - rest) / figure.undetected)));
  }
  if (!faults.single_points.empty())
    return "it still has single points of failure: " + names_text(model, faults.single_points);
  return figure.permanent ? "more replicas, a shorter mission or better parts would help"
                          : "more replicas or better parts would help";
}

Shortfall over_goal(const Packing& packing, const Candidate& best, const Schedule& schedule,
                    const ScheduleResult& asked) {
  const Model& model = packing.request.model;
  const double goal = asked.goal.value();
  if (best.faults) {
    return {best.risk, most_confined(packing),
            fmt::format("{}{}; {}", not_proven, missed_goal_text(model, asked.goal_kind, goal, best.risk),
                        hourly_advice(model, *best.faults, goal))};
  }
  const std::vector<Probability> by_task =
      check_schedule(model, schedule, packing.request.run.meter()).task_failure;
  const auto weakest =
      static_cast<std::size_t>(std::max_element(by_task.begin(), by_task.end()) - by_task.begin());
  return {best.risk, weakest,
          fmt::format("{}{}; the limiting task is {}", not_proven,
                      missed_goal_text(model, asked.goal_kind, goal, best.risk),
                      quote(model.tasks[weakest].name))};
}

std::optional<Shortfall> missed_by(const Packing& packing, const TimeBound& bound, const Candidate& best,
                                   const Schedule& schedule, const ScheduleResult& asked) {
  const Model& model = packing.request.model;
  if (!best.breaches.empty()) {
    return Shortfall{
        std::nullopt, most_confined(packing),
        fmt::format("{}in the best design, {}; more --effort, more replicas or looser constraints may help",
                    not_proven, best.breaches.front().message)};
  }
  if (best.risk > asked.goal.value_or(kernels::infinity)) return over_goal(packing, best, schedule, asked);
  for (const Replica& replica : schedule.replicas) {
    const double due = packing.problem.task[packing.task_number[replica.task]].due;
    if (replica.end <= due) continue;
    return Shortfall{replica.end.value(), replica.task,
                     fmt::format("{}in the best design that meets the goal, task {} ends at {}, but is due "
                                 "at {}; more --effort, a looser goal or a later deadline may help",
                                 not_proven, quote(model.tasks[replica.task].name),
                                 with_unit(model, replica.end, digits_between(replica.end.value(), due)),
                                 with_unit(model, due, 13))};
  }
  const std::optional<TimeLimit> limit = time_limit_of(model, asked);
  if (!limit || in_time(model, best.makespan, limit->time)) return std::nullopt;
  Shortfall late =
      late_shortfall(model, last_of(schedule).task, limit->time, best.makespan, bound.makespan, limit->name);
  late.reason.insert(0, not_proven);
  return late;
}

}  // namespace

std::optional<Shortfall> obstacle_in_times(const Packing& packing, const TimeBound& bound,
                                           const ScheduleResult& asked) {
  const Model& model = packing.request.model;
  // The bound is a sum too, in another order than any schedule's.
  const auto surely = [](double time) { return time * (1 - 1e-9); };
  for (const int task : packing.request.graph.order) {
    const double due = packing.problem.task[packing.task_number[task]].due;
    if (surely(bound.end[task]) <= due) continue;
    return impossible(
        task,
        fmt::format("task {} is due at {}, but it and its predecessors take until {} even without transfers",
                    quote(model.tasks[task].name), with_unit(model, due, 13),
                    with_unit(model, bound.end[task], digits_between(bound.end[task], due))));
  }
  const std::optional<TimeLimit> limit = time_limit_of(model, asked);
  if (!limit || surely(bound.makespan) <= limit->time) return std::nullopt;
  const auto last = std::max_element(bound.end.begin(), bound.end.end());
  const auto task = static_cast<std::size_t>(last - bound.end.begin());
  return impossible(
      task, fmt::format("the {} of {} is not met, since no schedule can end before {}: {}", limit->name,
                        with_unit(model, limit->time, 13),
                        with_unit(model, bound.makespan, digits_between(bound.makespan, limit->time.value())),
                        *last >= bound.makespan ? "the chain that leads to task " +
                                                      quote(model.tasks[task].name) + " takes that long"
                        : surely(*last) > limit->time
                            ? "the work needs more processors, and even then the chain that leads to task " +
                                  quote(model.tasks[task].name) + " takes " +
                                  with_unit(model, *last, digits_between(*last, limit->time.value()))
                            : "the work needs more or faster processors"));
}

void judge(const Packing& packing, const TimeBound& bound, const Candidate& best, ScheduleResult& result) {
  const Request& request = packing.request;
  Schedule schedule = packing.schedule_of(best.design);
  result.shortfall = missed_by(packing, bound, best, schedule, result);
  if (result.shortfall) return;
  // No stop cuts this short: it costs no more than printing the schedule does.
  ScheduleCheck checked = check_times(request.model, schedule);
  insist_on(checked, "a schedule");
  // After a stop, the schedule can do without the figures that its goal does not limit.
  const bool limited = request.figure && request.figure != GoalKind::failure_per_hour;
  const kernels::Context context =
      request.run.dispensable(limited ? Run::most_grace_steps : Run::least_grace_steps);
  if (!finishes([&] { checked = check_schedule(request.model, schedule, context.meter()); }) && limited)
    return;
  result.figures = checked.figures.value();
  if (checked.bounds) {
    result.estimate_interval = checked.bounds;
    result.figures.failure_probability = checked.bounds->high;
    result.figures.failure_rate = rate_of(checked.bounds->high, result.figures.utilization);
  }
  result.schedule = std::move(schedule);
  result.faults = best.faults;
  result.lower_bound = std::min(bound.makespan, best.makespan);
  result.optimal = !result.deadline && !earlier(result.lower_bound, best.makespan);
  result.feasible = true;
}

}  // namespace ninefold::analyses::schedule::flat
