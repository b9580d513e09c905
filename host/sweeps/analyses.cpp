#include "host/sweeps/analyses.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/spellings.hpp"

namespace ninefold::sweeps {
namespace {

template <class Options>
Options under(const Job& job, Options options) {
  options.control = job.control;
  return options;
}

template <class Result>
JobOutcome verdict_of(const Result& result, bool complete) {
  return {!result.shortfall, complete, result.shortfall ? result.shortfall->reason : ""};
}

template <class Items>
double count_of(const Items& items) {
  return static_cast<double>(items.size());
}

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

ScheduleResult scheduled(const Job& job) {
  return schedule(job.model, under(job, settings::schedule_options(job.arguments, job.model)), job.executor);
}

AsilResult allocated(const Job& job) {
  return asil(job.model, under(job, settings::asil_options(job.arguments, job.model)), job.executor);
}

FpgaResult designed(const Job& job) {
  return fpga(job.model, under(job, settings::fpga_options(job.arguments, job.model)), job.executor);
}

JobOutcome schedule_job(const Job& job) { return schedule_outcome(job.model, scheduled(job)); }

JobOutcome pareto_job(const Job& job) {
  const ParetoResult result =
      pareto(job.model, under(job, settings::pareto_options(job.arguments, job.model)), job.executor);
  JobOutcome outcome{.complete = result.complete};
  double met = 0;
  for (const ParetoRun& run : result.runs) {
    met += run.feasible ? 1 : 0;
    if (run.shortfall && outcome.reason.empty()) outcome.reason = run.shortfall->reason;
    if (run.on_front) {
      outcome.front.push_back({run.figures.makespan.value(), run.goal_kind == GoalKind::failure_rate
                                                                 ? run.figures.failure_rate.value()
                                                                 : run.figures.failure_probability.value()});
    }
  }
  outcome.feasible = met > 0;
  outcome.figures = {count_of(result.runs), met, count_of(outcome.front)};
  return outcome;
}

JobOutcome asil_job(const Job& job) {
  const AsilResult result = allocated(job);
  JobOutcome outcome = verdict_of(result, result.complete);
  const double failure = result.figures.failure_probability.value();
  if (result.method == AsilMethod::mdc &&
      (job.arguments.has("--reliability") || job.arguments.has("--max-failure-probability") ||
       job.arguments.has("--exposure"))) {
    // MDC ignores the goal, but a job's status must not.
    AsilOptions with_goal = settings::asil_options(job.arguments, job.model);
    with_goal.method = AsilMethod::mdcrg;
    outcome.feasible =
        outcome.feasible && failure <= asil(job.model, with_goal, job.executor).goal.value_or(0);
    if (!outcome.feasible && outcome.reason.empty())
      outcome.reason = "the cheapest allocation misses the goal";
  }
  if (!result.tasks.empty())
    outcome.figures = {result.figures.cost, 1 - failure, failure, result.figures.makespan.value(),
                       result.optimal ? 1.0 : 0.0};
  for (const AsilPoint& point : result.front)
    outcome.front.push_back({point.cost, point.failure_probability.value()});
  return outcome;
}

JobOutcome fpga_job(const Job& job) {
  const FpgaResult result = designed(job);
  JobOutcome outcome = verdict_of(result, result.complete);
  const FpgaBaselineKind plain =
      result.prefetch ? FpgaBaselineKind::none_without_prefetch : FpgaBaselineKind::none;
  FpgaFigures basic{NAN, NAN, NAN};
  for (const FpgaBaseline& baseline : result.baselines) {
    if (baseline.kind == plain) basic = baseline.design.figures;
  }
  double best_mttf = NAN;
  for (const FpgaDesign& design : result.front) {
    outcome.front.push_back({design.figures.makespan.value(), design.figures.failure_probability.value()});
    if (design.figures.makespan <= basic.makespan)
      best_mttf = std::fmax(best_mttf, design.figures.mttf.value());
  }
  const FpgaFigures chosen = result.chosen ? result.chosen->figures : FpgaFigures{NAN, NAN, NAN};
  outcome.figures = {chosen.makespan.value(),
                     chosen.failure_probability.value(),
                     chosen.mttf.value(),
                     result.exact ? 1.0 : 0.0,
                     basic.mttf.value(),
                     best_mttf,
                     100 * (best_mttf / basic.mttf.value() - 1)};
  return outcome;
}

JobOutcome availability_job(const Job& job) {
  const AvailabilityResult result = availability(job.model, settings::availability_options(job.arguments));
  JobOutcome outcome = verdict_of(result, true);
  double worst = 0;
  double sum = 0;
  for (const OutputAvailability& output : result.outputs) {
    worst = std::max(worst, output.unavailability[result.policy].value());
    sum += output.unavailability[result.policy].value();
  }
  if (result.feasible)
    outcome.figures = {worst, sum / count_of(result.outputs),
                       result.mode_switch_probability[result.policy].value()};
  return outcome;
}

JobOutcome periodic_job(const Job& job) {
  const PeriodicResult result = periodic(job.model, settings::periodic_options(job.arguments));
  return {result.schedulable && result.meets_requirements,
          true,
          result.reason,
          {result.schedulable ? 1.0 : 0.0, result.meets_requirements ? 1.0 : 0.0,
           result.fault_free_utilization, result.failure_per_hour.value_or(NAN).value()}};
}

JobOutcome simulate_job(const Job& job) {
  settings::Arguments sampling = job.arguments;
  sampling.set("--method", job.arguments.text("--sampling").value_or("auto"));
  const SimulateOptions options = under(job, settings::simulate_options(sampling));
  const auto estimate = [&](const auto& result, bool complete, const auto& subject) {
    JobOutcome outcome = verdict_of(result, complete);
    if (!outcome.feasible || !complete) return outcome;
    const SimulateResult found = simulate(job.model, subject, options, job.executor);
    outcome.complete = found.complete;
    outcome.figures = {found.estimate.value(), found.low.value(), found.high.value(),
                       static_cast<double>(found.samples), found.analytic.value_or(NAN).value()};
    return outcome;
  };
  const ModelKind subject =
      job.arguments.choice("--subject", names_of<ModelKind>("schedule", "asil", "fpga", "availability"))
          .value_or(ModelKind::schedule);
  if (subject == ModelKind::schedule) {
    const ScheduleResult result = scheduled(job);
    return estimate(result, result.complete, result.schedule);
  }
  if (subject == ModelKind::asil) {
    const AsilResult result = allocated(job);
    return estimate(result, result.complete, result);
  }
  if (subject == ModelKind::fpga) {
    const FpgaResult result = designed(job);
    return estimate(result, result.complete, result);
  }
  const AvailabilityResult result = availability(job.model, settings::availability_options(job.arguments));
  return estimate(result, true, result);
}

JobOutcome info_job(const Job& job) {
  const ModelInfo found = info(job.model);
  return {true,
          true,
          "",
          {count_of(job.model.tasks), count_of(job.model.edges), count_of(job.model.processors),
           found.total_work.value_or(NAN).value(), found.critical_path.value_or(NAN).value()}};
}

}  // namespace

const Analysis& analysis_named(std::string_view name) {
  static const std::vector<Analysis> all{
      {"schedule",
       settings::schedule_parameters(),
       {"makespan", "failure_rate", "failure_probability", "mean_replicas", "replica_spread",
        "replicas_on_best_processors", "replicas_on_worst_processors", "utilization", "lower_bound",
        "routing_overhead_percent"},
       "",
       schedule_job},
      {"pareto",
       settings::pareto_parameters(),
       {"goal_count", "goals_met", "front_points"},
       "makespan",
       pareto_job},
      {"asil",
       settings::asil_parameters(),
       {"cost", "reliability_reached", "failure_probability", "makespan", "optimal"},
       "cost",
       asil_job},
      {"fpga",
       settings::fpga_parameters(),
       {"makespan", "failure_probability", "mttf", "exact", "basic_mttf", "mttf_in_basic_time",
        "mttf_gain_percent"},
       "makespan",
       fpga_job},
      {"availability",
       settings::availability_parameters(),
       {"worst_unavailability", "mean_unavailability", "mode_switch_probability"},
       "",
       availability_job},
      {"periodic",
       settings::periodic_parameters(),
       {"schedulable", "meets_requirements", "fault_free_utilization", "failure_per_hour"},
       "",
       periodic_job},
      {"simulate",
       settings::Parameters{{"--subject", "NAME", ""}, {"--sampling", "NAME", ""}} +
           settings::simulate_parameters() + settings::schedule_parameters() + settings::asil_parameters() +
           settings::fpga_parameters() + settings::availability_parameters(),
       {"estimate", "low", "high", "samples_drawn", "analytic"},
       "",
       simulate_job},
      {"info",
       {},
       {"task_count", "edge_count", "processor_count", "total_work", "critical_path"},
       "",
       info_job}};
  std::vector<std::string_view> names;
  for (const Analysis& analysis : all) {
    if (same_word(analysis.name, name)) return analysis;
    names.push_back(analysis.name);
  }
  throw InputError(quote(name) + " is no analysis" + suggestion(name, names));
}

JobOutcome schedule_outcome(const Model& model, const ScheduleResult& result) {
  JobOutcome outcome = verdict_of(result, result.complete);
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
  return outcome;
}

ParetoOptions as_curve(const Model& model, std::span<const settings::Arguments> jobs) {
  ParetoOptions curve = settings::pareto_options(jobs.front(), model);
  curve.goal_kind =
      jobs.front().has("--max-failure-rate") ? GoalKind::failure_rate : GoalKind::failure_probability;
  for (const settings::Arguments& job : jobs) {
    const ScheduleOptions one = settings::schedule_options(job, model);
    curve.goals.push_back(one.max_failure_rate ? one.max_failure_rate->value()
                                               : one.max_failure_probability.value().value());
  }
  return curve;
}

}  // namespace ninefold::sweeps
