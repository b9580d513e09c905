#include "host/analyses/schedule/direct.hpp"

#include <algorithm>

#include "host/analyses/findings.hpp"
#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/injection.hpp"
#include "host/analyses/schedule/recorder.hpp"
#include "host/analyses/schedule/time_limit.hpp"
#include "host/analyses/shortfall.hpp"
#include "host/core/times.hpp"
#include "host/injection/simulation.hpp"
#include "kernels/common/plan_view.hpp"
#include "kernels/common/timeline.hpp"

namespace ninefold::analyses::schedule {
namespace {

/// Without routers. A schedule lists each task's replicas after those of its predecessors.
kernels::Plan plan_of(const Design& design) {
  kernels::Plan plan;
  plan.replicas.resize(design.packed->problem.tasks);
  for (const Replica& replica : design.schedule.replicas) {
    if (plan.replicas[replica.task].count == 0) plan.order.push_back(static_cast<int>(replica.task));
    kernels::insert(plan.replicas[replica.task], static_cast<int>(replica.processor));
  }
  return plan;
}

/// A replica waits for every copy of its inputs, since any one may be the only one to come.
Schedule rewire(const Design& design, const WorkMeter& meter) {
  const kernels::ScheduleProblem& problem = design.packed->problem;
  const kernels::Plan plan = plan_of(design);
  const kernels::ScheduleView view = problem.view(kernels::InPlace{});
  kernels::OnHost<kernels::Timeline> timeline(view);
  timeline->clear();
  Recorder recorder;
  for (const int task : plan.order) {
    const kernels::ReplicaSet& targets = plan.replicas[task];
    kernels::ReplicaTimes ready{};
    for (int i = problem.in_begin[task]; i < problem.in_begin[task + 1]; ++i) {
      const int edge = problem.in_edges[i];
      const int from = problem.edges[edge].from;
      meter.add(std::size_t{20} * plan.replicas[from].count * targets.count * problem.max_hops);
      for (int s = 0; s < plan.replicas[from].count; ++s) {
        for (int t = 0; t < targets.count; ++t) {
          ready[t] =
              std::max(ready[t], timeline->send(edge, false, plan.replicas[from].processor[s],
                                                targets.processor[t], timeline->ends_of(from)[s], recorder));
        }
      }
    }
    timeline->execute(task, targets, ready, recorder);
  }
  Schedule schedule = std::move(recorder.schedule);
  for (Transfer& transfer : schedule.transfers) transfer.leg = Leg::direct;
  return schedule;
}

/// Absent if a stop leaves no time for it.
std::optional<Estimate> simulated(const Study& study, const ScheduleResult& result) {
  std::optional<Estimate> estimate;
  study.run.begin_stage(0, 0);
  finishes([&] {
    const kernels::Context context = study.run.dispensable(0);
    const injection::Subject subject = subject_of(study.model, result.schedule, context.meter());
    estimate = injection::estimate_failure(study.run, subject, {.seed = result.seed});
  });
  return estimate;
}

}  // namespace

Time direct_makespan(const Study& study, const Design& design) {
  Time makespan;
  for (const Replica& replica : rewire(design, study.run.meter()).replicas)
    makespan = std::max(makespan, replica.end);
  return makespan;
}

void remove_routers(const Study& study, const Design& design, ScheduleResult& result) {
  result.routed_makespan = design.figures.makespan;
  result.schedule = rewire(design, study.run.meter());
  const ScheduleCheck checked = check_schedule(study.model, result.schedule, study.run.meter());
  insist_on(checked, "a direct schedule");
  ScheduleFigures& figures = result.figures = checked.figures.value();
  result.lower_bound = std::min(result.lower_bound, figures.makespan);
  result.goal_status = goal_status(checked, result.goal_kind, result.goal.value_or(kernels::infinity));
  if (checked.bounds) {
    // Without a simulation, the proven bounds are all that is known, and the figure is the safe one.
    const std::optional<Estimate> sampled = simulated(study, result);
    const Estimate estimate =
        sampled.value_or(Estimate{checked.bounds->high, checked.bounds->low, checked.bounds->high});
    result.estimate_interval = {estimate.low, estimate.high};
    figures.failure_probability = std::clamp(estimate.estimate, checked.bounds->low, checked.bounds->high);
    figures.failure_rate = rate_of(figures.failure_probability, figures.utilization);
    if (sampled && result.goal_status == GoalStatus::undecided) {
      // The whole interval must lie under the goal.
      const double worst = study.goal_kind == GoalKind::failure_rate
                               ? rate_of(estimate.high, figures.utilization).value()
                               : estimate.high.value();
      result.goal_status = worst <= result.goal ? GoalStatus::estimated : GoalStatus::missed;
    }
  }
  const auto weakest =
      static_cast<std::size_t>(std::max_element(checked.task_failure.begin(), checked.task_failure.end()) -
                               checked.task_failure.begin());
  if (result.goal_status == GoalStatus::undecided) {
    result.shortfall = stopped_shortfall("a schedule that meets the goal without routers");
  } else if (result.goal_status == GoalStatus::missed) {
    const double reached = goal_figure(figures, study.goal_kind);
    result.shortfall = {reached, weakest,
                        fmt::format("without routers, the goal of {} is missed, or too close to tell: the "
                                    "schedule reaches {}; the limiting task is {}",
                                    risk_text(study.model, study.goal_kind, result.goal.value(), result.goal),
                                    risk_text(study.model, study.goal_kind, reached, result.goal,
                                              digits_between(reached, result.goal.value())),
                                    quote(study.model.tasks[weakest].name))};
  } else if (const auto limit = time_limit_of(study.model, result);
             limit && !in_time(study.model, figures.makespan, limit->time)) {
    result.shortfall = late_shortfall(study.model, result.schedule.replicas.back().task, limit->time,
                                      figures.makespan.value(), result.lower_bound.value(), limit->name);
  }
  result.feasible = !result.shortfall;
}

}  // namespace ninefold::analyses::schedule
