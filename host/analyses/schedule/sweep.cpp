#include "host/analyses/schedule/sweep.hpp"

#include <algorithm>

#include "host/analyses/fault_fields.hpp"
#include "host/analyses/schedule/analysis.hpp"
#include "host/analyses/schedule/caveats.hpp"
#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/shared_launch.hpp"

namespace ninefold::analyses::schedule {
namespace {

/// Of the number of a task's replicas: the standard deviation, and the mean over what runs on the
/// processors of the lowest and of the highest failure rate.
std::array<double, 3> replica_figures(const Model& model, const ScheduleResult& result) {
  std::vector<double> counts(model.tasks.size());
  for (const Replica& replica : result.schedule.replicas) ++counts[replica.task];
  double squares = 0;
  for (const double count : counts)
    squares += (count - result.figures.mean_replicas) * (count - result.figures.mean_replicas);
  const auto mean_on = [&](const Processor& kind) {
    double sum = 0;
    double replicas = 0;
    for (const Replica& replica : result.schedule.replicas) {
      if (model.processors[replica.processor].failure_rate != kind.failure_rate) continue;
      sum += counts[replica.task];
      ++replicas;
    }
    return replicas > 0 ? sum / replicas : NAN;
  };
  const auto [best, worst] = std::minmax_element(
      model.processors.begin(), model.processors.end(),
      [](const Processor& a, const Processor& b) { return a.failure_rate < b.failure_rate; });
  return {std::sqrt(squares / count_of(counts)), mean_on(*best), mean_on(*worst)};
}

ParetoOptions as_curve(const JobGroup& group) {
  ParetoOptions curve = settings::options_of(group.jobs.front(), group.model, pareto_option_rows);
  curve.goal_kind =
      group.jobs.front().has("--max-failure-rate") ? GoalKind::failure_rate : GoalKind::failure_probability;
  for (const settings::Arguments& job : group.jobs) {
    const ScheduleOptions one = settings::options_of(job, group.model, schedule_option_rows);
    curve.goals.push_back(one.max_failure_rate ? one.max_failure_rate->value()
                                               : one.max_failure_probability.value().value());
  }
  return curve;
}

}  // namespace

std::vector<std::string> schedule_figure_names() {
  return {"makespan",
          "failure_rate",
          "failure_probability",
          "mean_replicas",
          "replica_spread",
          "replicas_on_best_processors",
          "replicas_on_worst_processors",
          "utilization",
          "lower_bound",
          "routing_overhead_percent",
          "single_points",
          "tolerates",
          "failure_per_hour",
          "transients_only_per_hour"};
}

JobOutcome schedule_outcome(const Model& model, const ScheduleResult& result) {
  JobOutcome outcome{!result.shortfall, result.complete, result.shortfall ? result.shortfall->reason : ""};
  const ScheduleFigures& figures = result.figures;
  if (result.schedule.replicas.empty()) return outcome;
  const auto [spread, on_best, on_worst] = replica_figures(model, result);
  outcome.figures = {
      figures.makespan.value(),
      figures.failure_rate.value(),
      figures.failure_probability.value(),
      figures.mean_replicas,
      spread,
      on_best,
      on_worst,
      figures.utilization.value(),
      result.lower_bound.value(),
      result.routed_makespan ? 100 * (result.routed_makespan->value() / figures.makespan.value() - 1) : NAN};
  if (result.faults) add_fault_figures(outcome.figures, *result.faults);
  return outcome;
}

JobOutcome curve_outcome(const ParetoResult& result) {
  JobOutcome outcome{.complete = result.complete};
  double met = 0;
  for (const ParetoRun& run : result.runs) {
    met += run.feasible ? 1 : 0;
    if (run.shortfall && outcome.reason.empty()) outcome.reason = run.shortfall->reason;
    if (run.on_front)
      outcome.front.push_back(
          {run.figures.makespan.value(), goal_figure(run.figures, run.goal_kind, run.faults)});
  }
  outcome.feasible = met > 0;
  outcome.figures = {count_of(result.runs), met, count_of(outcome.front)};
  return outcome;
}

std::string_view goal_flag(const settings::Arguments& plan) {
  const bool by_rate = plan.has("--max-failure-rate");
  if (!asks_for_bsh(plan) || plan.has("--deadline") || plan.has("--tolerate") ||
      plan.has("--max-failure-per-hour") || by_rate == plan.has("--max-failure-probability"))
    return "";
  return by_rate ? "--max-failure-rate" : "--max-failure-probability";
}

std::vector<GroupRun> start_curves(std::span<const JobGroup> groups, const RunControl& control,
                                   const Executor& executor) {
  std::vector<CurveRequest> requests;
  requests.reserve(groups.size());
  for (const JobGroup& group : groups) requests.push_back({&group.model, as_curve(group)});
  const auto plans =
      std::make_shared<std::vector<std::optional<FirstPlans>>>(launch_together(requests, control, executor));
  std::vector<GroupRun> rest;
  for (std::size_t i = 0; i < requests.size(); ++i) {
    rest.emplace_back(
        [plans, i, request = std::move(requests[i]), executor](const RunControl& remaining) mutable {
          request.options.control = remaining;
          std::vector<JobOutcome> outcomes;
          const ParetoResult curve = finish_curve(request, std::move((*plans)[i]), executor);
          outcomes.reserve(curve.runs.size());
          for (const ParetoRun& run : curve.runs)
            outcomes.emplace_back(schedule_outcome(*request.model, run)).warnings =
                warnings_on(*request.model, {&run});
          return outcomes;
        });
  }
  return rest;
}

}  // namespace ninefold::analyses::schedule
