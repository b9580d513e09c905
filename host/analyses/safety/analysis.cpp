#include "host/analyses/safety/analysis.hpp"

#include "host/analyses/analysis.hpp"
#include "host/analyses/fault_fields.hpp"
#include "host/core/run.hpp"
#include "host/core/text.hpp"
#include "host/model/parts.hpp"
#include "host/model/rates.hpp"

namespace ninefold::analyses::safety {
namespace {

const KeyUse& key_use() {
  static const std::string sometimes = "period lost_cycles " + std::string(rate_keys);
  static const KeyUse use(
      "processors.failure_rate processors.speed processors.permanent_rate processors.coverage links.connects "
      "links.failure_rate "
      "links.bandwidth links.permanent_rate links.coverage common_causes tasks.wcet tasks.safety_related "
      "edges mission_time",
      {constraints}, sometimes);
  return use;
}

void option_rows(Fields& row, SafetyOptions& options) {
  row({"--order", types::integer(1), "List the cut sets of up to N parts (default: all, if they are few)"},
      options.order);
}

struct Export {
  const char* flag;
  const char* help;
  std::string (*text)(const Model&, const Schedule&);
};
constexpr std::array<Export, 2> file_exports{
    {{"--export-open-psa", "Write the fault tree of the permanent faults to FILE", export_open_psa},
     {"--export-schedule", "Write the schedule to FILE, for check, simulate and report", export_schedule}}};

std::vector<std::pair<std::string, std::string>> files_asked_for(const settings::Arguments& arguments) {
  std::vector<std::pair<std::string, std::string>> files;
  for (const Export& each : file_exports) {
    if (const auto path = arguments.text(each.flag)) files.emplace_back(each.flag, *path);
  }
  return files;
}

Answer answer(const Model& model, SafetyResult found) {
  const auto result = std::make_shared<SafetyResult>(std::move(found));
  Answer made = answer_of(model, result);
  made.warnings = result->warnings;
  made.summarise = [result](JobOutcome& outcome) {
    add_fault_figures(outcome.figures, *result);
    const HourlyFailure hourly = result->per_hour.value_or(HourlyFailure{NAN, NAN, std::nullopt, NAN, NAN});
    outcome.figures.insert(outcome.figures.end(),
                           {hourly.low, hourly.permanent.value_or(NAN), hourly.transient, hourly.undetected,
                            count_of(result->undetected_single_points), result->makespan.value()});
  };
  return made;
}

Schedule schedule_named_by(const Job& job, std::vector<std::string>& warnings) {
  const std::optional<std::string> saved = job.arguments.text("RESULT");
  const std::optional<std::string> table = job.arguments.text("--placement");
  if (saved && table) throw InputError("RESULT and --placement exclude each other; give one");
  if (table && job.arguments.has("--run"))
    throw InputError("--run chooses from a saved curve, and a placement is none");
  if (table)
    return lay_out(job.model, read_placement(*table, job.model,
                                             [&](const std::string& text) { warnings.push_back(text); }));
  if (!saved)
    throw InputError(
        "RESULT is missing: give a saved schedule or curve, or a table of tasks and processors with "
        "--placement FILE");
  if (const std::string name = lower(*saved); name.ends_with(".csv") || name.ends_with(".tsv"))
    throw InputError(
        quote(*saved) +
        " is a table, and RESULT must be JSON; if it lists tasks and processors, pass it with --placement");
  const formats::ResultFile file = job.open_result();
  const formats::Source& source = file.root().source();
  if (file.kind() != "schedule" && file.kind() != "pareto")
    source.fail(0, "this is a result of kind " + quote(file.kind()) + "; safety takes a schedule or a curve");
  const Answer design = open_one_design(file, chosen_run(job.arguments), "analysed");
  if (design.schedule->replicas.empty())
    source.fail(0, "there is no schedule to analyse, since the goal was not met");
  in_context([&] { return source.name; }, [&] { require_valid(job.model, *design.schedule); });
  return *design.schedule;
}

Answer run(const Job& job) {
  const SafetyOptions options = job.options(option_rows);
  std::vector<std::string> warnings;
  const Schedule schedule = schedule_named_by(job, warnings);
  SafetyResult found = ninefold::safety(job.model, schedule, options, job.executor());
  if (job.arguments.has("--placement") && !schedule.transfers.empty()) {
    found.warnings.emplace_back(
        "a placement names no links or relays, so ninefold chose the wiring that this answer rests on; "
        "--export-schedule FILE shows it");
  }
  Answer made = answer(job.model, std::move(found));
  if (job.arguments.has("--export-open-psa") && !require_permanent_rates(job.model)) {
    made.warnings.emplace_back(
        "the model has no permanent rates, so the exported fault tree has no probabilities, and gives cut "
        "sets "
        "only; see --processor-permanent-rate");
  }
  made.warnings.insert(made.warnings.begin(), warnings.begin(), warnings.end());
  for (const Export& each : file_exports) {
    if (job.arguments.has(each.flag)) made.exports.push_back(each.text(job.model, schedule));
  }
  return made;
}

/// A plan has no files of results, so it takes the settings of `schedule` and analyses what that finds.
Answer run_in_plan(const Job& job) {
  const Run both(Executor::reference(), job.control);
  SafetyOptions options = job.options(option_rows);
  const Answer design = named("schedule").run(job);
  if (!design.met || !design.complete)
    return {design.met, design.complete, design.reason, design.ignored, design.warnings};
  options.control = both.remaining();
  return answer(job.model, ninefold::safety(job.model, *design.schedule, options, job.executor()));
}

/// Single points and cut sets need no rates.
std::vector<Readiness> needs(const Model& model) {
  Needs lacks(model, "safety");
  lacks.wcets().that(!model.processors.empty(), "processors (--processors or --platform)");
  if (!needs_table(model)) lacks.no_cycle();
  return {lacks.after([&] { require_permanent_rates(model); })};
}

}  // namespace

std::vector<IgnoredKey> ignored_keys(const Model& model, bool table) {
  std::vector<std::string_view> unread = words(table ? "lost_cycles" : rate_keys);
  if (table && is_period_overridden(model)) unread.emplace_back("period");
  return key_use().ignored(model, unread);
}

void add_to(std::vector<Analysis>& list) {
  settings::Parameters files{
      {"RESULT", "", "A schedule or a curve, saved as JSON", true},
      {"--placement", "FILE", "In place of RESULT: a table of task, processor and perhaps lane"},
      {"--run", "N", "Which run of a saved curve, from 1"}};
  for (const Export& each : file_exports) files.push_back({each.flag, "FILE", each.help});
  list.push_back({
      .name = "safety",
      .summary = "Single points of failure, cut sets and failures per hour of a schedule",
      .example = "ninefold safety examples/steer.yaml --placement examples/steer.lanes.csv",
      .options = settings::parameters_of(option_rows),
      .run = run,
      .keys = key_use,
      .ignored =
          [](const Model& model, const settings::Arguments& arguments) {
            return ignored_keys(model, needs_table(model) && !asks_for_bsh(arguments));
          },
      .needs = needs,
      .result_rows = [] { return declare(result_fields); },
      .main_tables = "cut_sets",
      .open = [](const formats::ResultFile& file) { return answer(file.model(), saved_result(file)); },
      .command_options = files,
      .exports = files_asked_for,
      .figures = {"single_points", "tolerates", "failure_per_hour", "transients_only_per_hour",
                  "lower_bound_per_hour", "permanent", "transient", "undetected", "undetected_single_points",
                  "makespan"},
      .plan_options = [] { return named("schedule").options; },
      .run_in_plan = run_in_plan,
  });
}

}  // namespace ninefold::analyses::safety
