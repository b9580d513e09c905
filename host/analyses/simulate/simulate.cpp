#include "ninefold/simulate.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/number.hpp"
#include "host/injection/estimator.hpp"
#include "ninefold/check.hpp"

namespace ninefold {
namespace injection {
namespace {

/// Above this, plain sampling reaches 1% within a second.
constexpr double common = 3e-3;

Aim aim_of(const SimulateOptions& options) {
  Aim aim{options.seed, std::nullopt, options.relative_error};
  if (options.samples)
    aim.samples = require_option<std::int64_t>(
        "samples", static_cast<std::int64_t>(std::min<std::uint64_t>(*options.samples, INT64_MAX)), 1,
        1'000'000'000'000'000);
  if (options.relative_error) require_option("relative error", *options.relative_error, Range::positive);
  if (!options.samples && !options.relative_error) aim.relative_error = 0.01;
  return aim;
}

/// A result that misses its goal, or states wrong figures, is just what one may want to simulate.
void require_sound(const Verdict& verdict) {
  for (const Violation& violation : verdict.violations) {
    if (violation.rule == "goal" || violation.rule == "figure") continue;
    throw InputError("only a valid result can be simulated: " + violation.message);
  }
}

SimulateResult run_on(const Subject& subject, std::optional<Probability> analytic,
                      const SimulateOptions& options, const Executor& executor) {
  const Aim aim = aim_of(options);
  const Run run(executor, options.control);
  run.begin_stage(1, 1);
  const bool rare = options.method == SimulateMethod::rare ||
                    (options.method == SimulateMethod::automatic && subject.likelihood() < common);
  SimulateResult result{rare ? estimate_rare(run, subject, aim, 0) : estimate_plain(run, subject, aim, 0)};
  result.analytic = analytic;
  result.contributors = main_contributors(subject, options.seed);
  result.converged = !aim.relative_error || aim.reached_by(result);
  result.complete = !run.cut_short();
  return result;
}

/// The mean over the output's jobs, each estimated on its own.
Estimate rare_output(const Run& run, const ModeSubjects& system, std::size_t task, Aim aim, bool& converged) {
  const ModeJobs::Spec& spec = system.jobs.specs[task];
  if (aim.samples) aim.samples = (*aim.samples + spec.jobs - 1) / spec.jobs;
  Estimate total{.method = SimulateMethod::rare};
  double mean = 0;
  double below = 0;
  double above = 0;
  for (int job = spec.first_job; job < spec.first_job + spec.jobs; ++job) {
    run.begin_stage(1 / static_cast<double>(system.outputs.size() * spec.jobs), 1);
    const Estimate each = estimate_rare(run, system.loss_of(job), aim, job);
    converged = converged && (!aim.relative_error || aim.reached_by(each));
    mean += each.estimate.value() / spec.jobs;
    below = std::hypot(below, (each.estimate.value() - each.low.value()) / spec.jobs);
    above = std::hypot(above, (each.high.value() - each.estimate.value()) / spec.jobs);
    total.samples += each.samples;
    total.failures += each.failures;
  }
  total.estimate = mean;
  total.low = std::max(mean - below, 0.0);
  total.high = std::min(mean + above, 1.0);
  return total;
}

}  // namespace
}  // namespace injection

SimulateResult simulate(const Model& model, const Schedule& schedule, const SimulateOptions& options,
                        const Executor& executor) {
  const ScheduleCheck checked = check(model, schedule);
  injection::require_sound(checked);
  const std::optional<Probability> analytic =
      checked.bounds ? std::nullopt : std::optional(checked.figures.value().failure_probability);
  return injection::run_on(injection::subject_of(model, schedule), analytic, options, executor);
}

SimulateResult simulate(const Model& model, const AsilResult& allocation, const SimulateOptions& options,
                        const Executor& executor) {
  const AsilCheck checked = check(model, allocation);
  injection::require_sound(checked);
  return injection::run_on(injection::subject_of(model, allocation),
                           checked.figures.value().failure_probability, options, executor);
}

SimulateResult simulate(const Model& model, const FpgaResult& design, const SimulateOptions& options,
                        const Executor& executor) {
  if (design.time_table.empty())
    throw InputError("the result has no chosen design with a time table to simulate");
  FpgaResult chosen_only = design;
  chosen_only.orbit.clear();
  const FpgaCheck checked = check(model, chosen_only);
  injection::require_sound(checked);
  return injection::run_on(injection::subject_of(model, design), checked.chosen.value().failure_probability,
                           options, executor);
}

SimulateResult simulate(const Model& model, const AvailabilityResult& system, const SimulateOptions& options,
                        const Executor& executor) {
  using namespace injection;
  const Aim aim = aim_of(options);
  const AvailabilityCheck checked = check(model, system);
  require_sound(checked);
  const Run run(executor, options.control);
  const ModeSubjects subjects(model, system);
  if (subjects.outputs.empty())
    throw InputError("the model has no output to simulate; mark a task with output: true");
  bool rare = options.method == SimulateMethod::rare;
  std::vector<std::vector<Contributor>> contributors;
  for (const std::size_t task : subjects.outputs) {
    const ModeJobs::Spec& spec = subjects.jobs.specs[task];
    const Subject middle = subjects.loss_of(spec.first_job + spec.jobs / 2);
    rare = rare || (options.method == SimulateMethod::automatic && middle.likelihood() < common);
    contributors.push_back(main_contributors(middle, options.seed));
  }
  if (!rare) run.begin_stage(1, 1);
  const std::vector<Estimate> played = rare ? std::vector<Estimate>{} : estimate_periods(run, subjects, aim);
  SimulateResult result;
  for (std::size_t i = 0; i < subjects.outputs.size(); ++i) {
    OutputEstimate output{
        rare ? rare_output(run, subjects, subjects.outputs[i], aim, result.converged) : played[i],
        subjects.outputs[i]};
    if (!rare && aim.relative_error && !aim.reached_by(output)) result.converged = false;
    output.analytic = checked.outputs[i].unavailability[system.policy];
    output.contributors = std::move(contributors[i]);
    if (i == 0 || output.estimate > result.estimate)
      static_cast<Estimate&>(result) = static_cast<const Estimate&>(output);
    result.outputs.push_back(std::move(output));
  }
  result.complete = !run.cut_short();
  return result;
}

}  // namespace ninefold
