#include "host/injection/simulation.hpp"

#include <algorithm>

#include "host/core/number.hpp"

namespace ninefold::injection {

StopRule stop_rule_of(const SimulateOptions& options) {
  if (options.per_hour) throw InputError("--per-hour: only a schedule can be simulated per hour");
  StopRule stop{options.seed, std::nullopt, options.relative_error};
  if (options.samples)
    stop.samples = require_option<std::int64_t>(
        "samples", static_cast<std::int64_t>(std::min<std::uint64_t>(*options.samples, INT64_MAX)), 1,
        1'000'000'000'000'000);
  if (options.relative_error) require_option("relative error", *options.relative_error, Range::positive);
  if (!options.samples && !options.relative_error) stop.relative_error = 0.01;
  return stop;
}

void require_sound(const Verdict& verdict) {
  for (const Violation& violation : verdict.violations) {
    if (violation.rule == "goal" || violation.rule == "figure") continue;
    throw InputError("only a valid result can be simulated: " + violation.message);
  }
}

Estimate estimate_failure(const Run& run, const Subject& subject, const SimulateOptions& options) {
  const StopRule stop = stop_rule_of(options);
  const bool rare = options.method == SimulateMethod::rare ||
                    (options.method == SimulateMethod::automatic && subject.likelihood() < common_failure);
  return rare ? estimate_rare(run, subject, stop, 0) : estimate_plain(run, subject, stop, 0);
}

SimulateResult run_on(const Expose& expose, const std::vector<IgnoredKey>& ignored,
                      const SimulateOptions& options, const Executor& executor) {
  const StopRule stop = stop_rule_of(options);
  const Run run(executor, options.control);
  run.begin_stage(1, 1);
  SimulateResult result{no_estimate()};
  std::optional<Probability> analytic;
  finishes([&] {
    const Subject subject = expose(run.meter(), analytic);
    result = {estimate_failure(run, subject, options)};
    const kernels::Context tracing = run.dispensable();
    result.contributors = main_contributors(subject, options.seed, tracing.meter());
  });
  result.analytic = analytic;
  result.ignored = ignored;
  result.converged = !stop.relative_error || stop.reached_by(result);
  result.complete = !run.cut_short();
  return result;
}

}  // namespace ninefold::injection
