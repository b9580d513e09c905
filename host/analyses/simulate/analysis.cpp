#include "host/analyses/simulate/analysis.hpp"

#include <algorithm>

#include "host/analyses/analysis.hpp"
#include "host/core/run.hpp"

namespace ninefold::analyses::simulate {
namespace {

void option_rows(Fields& row, SimulateOptions& options) {
  row({"--samples", types::integer(1, INT64_MAX), "Stop after N samples"}, options.samples);
  row({"--relative-error", types::positive.called("E"),
       "Stop when the 95% interval is within E of the estimate (default: 0.01)"},
      options.relative_error);
  row({"--method", types::choice(simulate_method_names), "auto (default), plain or rare"}, options.method);
  row({"--per-hour", types::flag, "For a schedule: estimate the failures per hour of safety"},
      options.per_hour);
  row(settings::seed_option, options.seed);
}

Answer answer(const Model& model, SimulateResult found) {
  const auto result = std::make_shared<SimulateResult>(std::move(found));
  Answer made = answer_of(model, result);
  if (result->samples == 0) {
    made.met = false;
    made.reason = "the run was cut short before it had an estimate; allow more time";
  }
  if (!result->converged && result->complete)
    made.warnings.emplace_back(
        "sampling ended before the relative error was reached; try --method rare, or more --samples");
  if (result->transients_only)
    made.warnings.emplace_back(
        "the model has no permanent rates, so the failures per hour cover transient faults only");
  made.summarise = [result](JobOutcome& outcome) {
    outcome.figures = {result->estimate.value(), result->low.value(), result->high.value(),
                       static_cast<double>(result->samples), result->analytic.value_or(NAN).value()};
  };
  return made;
}

/// Runs another analysis, and injects faults into its design.
Answer run_on(const Analysis& subject, const Job& job, SimulateOptions options) {
  const Run both(Executor::reference(), job.control);
  const Answer design = subject.run(job);
  if (!design.met || !design.complete)
    return {design.met, design.complete, design.reason, design.ignored, design.warnings};
  options.control.time_limit_seconds = both.remaining().time_limit_seconds;
  Answer made = answer(job.model, design.simulate(options, job.executor()));
  made.warnings.insert(made.warnings.begin(), design.warnings.begin(), design.warnings.end());
  return made;
}

Answer run(const Job& job) {
  const SimulateOptions options = job.options(option_rows);
  const std::optional<std::size_t> number = chosen_run(job.arguments);
  if (job.arguments.has("RESULT")) {
    if (job.arguments.has("--policy")) throw InputError("--policy: a saved result has its own");
    return answer(job.model, simulate_saved(job.open_result(), number, options, job.executor()));
  }
  if (number || (!job.model.period && !job.model.tasks.front().period)) {
    throw InputError(
        "RESULT is missing: give a saved schedule, curve, allocation or design; only an availability model "
        "needs none");
  }
  return run_on(named("availability"), job, options);
}

/// One that gives a single design.
bool is_subject(const Analysis& analysis) {
  return analysis.check_rows != nullptr && analysis.name != "pareto";
}

const Analysis& subject_of_plan(const settings::Arguments& arguments) {
  const std::string name = arguments.text("--subject").value_or("schedule");
  for (const Analysis& analysis : all()) {
    if (same_word(analysis.name, name) && is_subject(analysis)) return analysis;
  }
  throw InputError("--subject: " + quote(name) + " is not known; expected " + names_where(&is_subject));
}

/// In a plan, `method` is the subject's, and ours is called `sampling`.
settings::Parameters plan_options() {
  settings::Parameters more{{"--subject", "NAME", ""}, {"--sampling", "NAME", ""}};
  for (const Analysis& analysis : all()) {
    if (is_subject(analysis)) more = more + analysis.options;
  }
  return more;
}

Answer run_in_plan(const Job& job) {
  settings::Arguments sampling = job.arguments;
  sampling.set("--method", job.arguments.text("--sampling").value_or("auto"));
  return run_on(subject_of_plan(job.arguments), job,
                Job{job.model, sampling, job.control, job.executor}.options(option_rows));
}

}  // namespace

void add_to(std::vector<Analysis>& list) {
  const auto availability =
      std::find_if(list.begin(), list.end(), [](const Analysis& one) { return one.name == "availability"; });
  list.push_back({
      .name = "simulate",
      .summary = "Estimate a failure probability by injecting faults",
      .example = "ninefold simulate examples/two-tasks.yaml examples/two-tasks.direct.json",
      .options = settings::parameters_of(option_rows) + availability->options,
      .run = run,
      .ignored =
          [](const Model& model, const settings::Arguments& arguments) {
            const Analysis& subject = subject_of_plan(arguments);
            if (subject.ignored_in_an_iteration != nullptr && !arguments.has("--per-hour"))
              return subject.ignored_in_an_iteration(model);
            return ignored_by(subject, model, arguments);
          },
      .result_rows = [] { return declare(result_fields); },
      .main_tables = "outputs",
      .open = [](const formats::ResultFile& file) { return answer(file.model(), saved_result(file)); },
      .command_options = {{"RESULT", "", "A result saved as JSON; an availability model needs none", true},
                          {"--run", "N", "Which run of a saved curve, from 1"}},
      .figures = {"estimate", "low", "high", "samples_drawn", "analytic"},
      .plan_options = plan_options,
      .run_in_plan = run_in_plan,
  });
}

}  // namespace ninefold::analyses::simulate
