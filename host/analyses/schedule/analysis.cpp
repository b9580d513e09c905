#include "host/analyses/schedule/analysis.hpp"

#include <algorithm>

#include "host/analyses/analysis.hpp"
#include "host/analyses/schedule/caveats.hpp"
#include "host/analyses/schedule/inputs.hpp"
#include "host/analyses/schedule/sweep.hpp"
#include "host/analyses/schedule/wording.hpp"
#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/model/job_table.hpp"
#include "host/model/rates.hpp"

namespace ninefold::analyses::schedule {
namespace {

constexpr std::string_view iteration_keys =
    "processors.failure_rate processors.speed links.connects links.failure_rate links.bandwidth tasks.wcet "
    "edges";
/// These need a period and a time unit.
constexpr std::string_view hourly_keys =
    "processors.permanent_rate links.permanent_rate common_causes.rate common_causes.beta mission_time "
    "lost_cycles processors.coverage links.coverage";

const KeyUse& key_use() {
  static const std::string keys =
      std::string(iteration_keys) + " tasks.safety_related common_causes.name common_causes.takes";
  static const std::string sometimes =
      std::string(hourly_keys) + " period " + std::string(constraints.keys) + " " + std::string(rate_keys);
  static const KeyUse use(keys, {}, sometimes);
  return use;
}

template <class Options>
void search_rows(Fields& row, Options& options) {
  row({"--max-replicas", types::integer(1).called("K"), "At most K replicas of a task (default: 4)"},
      options.max_replicas);
  row({"--method", types::choice(schedule_method_names),
       "search (default), or bsh for the published heuristic"},
      options.method);
  bool direct = false;
  row({"--no-routing", types::flag, "Send from replica to replica directly, without routers"}, direct);
  options.routing = !direct;
  row(effort_option, options.effort);
  row(settings::seed_option, options.seed);
}

constexpr auto goal_kind_words = names_of<GoalKind>("rate", "probability", "per-hour");

template <class Options>
void safety_rows(Fields& row, Options& options) {
  row({"--tolerate", types::integer(0, limits::replicas - 1).called("K"),
       "No K permanent faults may lose a safety-related task"},
      options.tolerate);
  row({"--max-failure-per-hour", types::hourly, "The goal per hour of operation, such as 1e-9 or 10FIT"},
      options.max_failure_per_hour);
}

const settings::Parameters placement_option{
    {"--placement", "FILE", "A table of task, processor and perhaps lane, to keep to"}};

std::vector<IgnoredKey> ignored_under(const Model& model, const settings::Arguments& arguments) {
  return ignored_keys(model, asks_for_bsh(arguments) ? ScheduleMethod::bsh : ScheduleMethod::search);
}

Answer answer(const Model& model, ScheduleResult found) {
  const auto result = std::make_shared<ScheduleResult>(std::move(found));
  Answer made = answer_of(model, result);
  made.warnings = warnings_on(model, {result.get()});
  made.schedule = {result, &result->schedule};
  made.trace = [&model, result] { return chrome_trace(model, result->schedule); };
  made.summarise = [&model, result](JobOutcome& outcome) { outcome = schedule_outcome(model, *result); };
  if (result->schedule.replicas.empty()) return made;
  made.simulate = [&model, result](const SimulateOptions& options, const Executor& executor) {
    return ninefold::simulate(model, result->schedule, options, executor);
  };
  return made;
}

Answer answer(const Model& model, ParetoResult found) {
  const auto result = std::make_shared<ParetoResult>(std::move(found));
  Answer made = answer_of(model, result);
  made.warnings = warnings_on(model, runs_of(*result));
  made.met = false;
  const ParetoRun* loosest_unmet = nullptr;
  for (const ParetoRun& run : result->runs) {
    made.met = made.met || run.feasible;
    if (run.shortfall && (loosest_unmet == nullptr || run.goal > loosest_unmet->goal)) loosest_unmet = &run;
  }
  if (loosest_unmet != nullptr) made.reason = loosest_unmet->shortfall.value_or(Shortfall{}).reason;
  if (made.met && loosest_unmet != nullptr) made.warnings.push_back(unmet_run_text(model, *loosest_unmet));
  made.runs = [&model, result] {
    std::vector<Answer> each;
    each.reserve(result->runs.size());
    for (const ScheduleResult& run : result->runs) each.push_back(answer(model, run));
    return each;
  };
  made.summarise = [result](JobOutcome& outcome) { outcome = curve_outcome(*result); };
  return made;
}

template <class Options, class Solve>
Answer run(const Job& job, Rows<Options> rows, const Solve& solve) {
  Options options = job.options(rows);
  std::vector<std::string> warnings = job.arguments.doubts_about("--goals");
  if (const auto table = job.arguments.text("--placement"))
    options.placement =
        read_placement(*table, job.model, [&](const std::string& text) { warnings.push_back(text); });
  Answer made = answer(job.model, solve(job.model, options, job.executor()));
  made.warnings.insert(made.warnings.begin(), warnings.begin(), warnings.end());
  return made;
}

std::vector<Readiness> needs(const Model& model) {
  const auto for_schedule = [&](const char* command) {
    Needs lacks(model, command);
    lacks.wcets().processor_rates().link_rates();
    if (!needs_table(model)) lacks.no_cycle();
    return lacks;
  };
  const auto check = [&] {
    if (needs_table(model)) static_cast<void>(Rates(model));
    require_schedule_inputs(model);
  };
  return {for_schedule("schedule and pareto").after(check),
          for_schedule("goals per hour").mission().after(check)};
}

std::vector<IgnoredKey> unread_keys(const Model& model, bool table, bool constrained) {
  std::vector<std::string_view> unread =
      words((table || iteration_period(model)) && model.time_unit ? "" : hourly_keys);
  for (const std::string_view keys :
       {table ? "lost_cycles" : rate_keys, constrained ? "" : constraints.keys}) {
    for (const std::string_view key : words(keys)) unread.push_back(key);
  }
  if (table && is_period_overridden(model)) unread.emplace_back("period");
  return key_use().ignored(model, unread);
}

}  // namespace

std::vector<IgnoredKey> ignored_keys(const Model& model, ScheduleMethod method) {
  const bool search = method == ScheduleMethod::search;
  return unread_keys(model, search && needs_table(model), search);
}

std::vector<IgnoredKey> ignored_keys(const Model& model, const Schedule& schedule) {
  return unread_keys(model, is_table(model, schedule), true);
}

std::vector<IgnoredKey> ignored_in_an_iteration(const Model& model, const Schedule& schedule) {
  static const KeyUse use(iteration_keys, {constraints, {"period", "The figure is that of one iteration."}},
                          rate_keys);
  return use.ignored(model, words(is_table(model, schedule) ? "" : rate_keys));
}

void schedule_option_rows(Fields& row, ScheduleOptions& options) {
  safety_rows(row, options);
  row({"--max-failure-rate", types::rate, "The goal as a failure rate per busy time, such as 1e-9/h or 1FIT"},
      options.max_failure_rate);
  row({"--max-failure-probability", types::probability, "The goal as a failure probability per iteration"},
      options.max_failure_probability);
  row({"--deadline", types::time, "Find the most reliable schedule that ends by T"}, options.deadline);
  search_rows(row, options);
}

void pareto_option_rows(Fields& row, ParetoOptions& options) {
  row({"--deadline", types::time, "Count a goal as met only by a schedule that ends by T"}, options.deadline);
  safety_rows(row, options);
  const Model& model = row.model();
  if (row.reading() && (model.mission_time || options.max_failure_per_hour ||
                        (options.tolerate && has_cycle_time(model) && model.time_unit)))
    options.goal_kind = GoalKind::failure_per_hour;
  row({"--goal-kind", types::choice(goal_kind_words).called("KIND"),
       "rate per busy time, probability per iteration, or per-hour (default: per-hour with a mission_time, "
       "else rate)"},
      options.goal_kind);
  const ValueType& goal = options.goal_kind == GoalKind::failure_rate          ? types::rate
                          : options.goal_kind == GoalKind::failure_probability ? types::probability
                                                                               : types::hourly;
  row.values({"--goals", goal, "The goals (default: the range that the platform can reach)"}, options.goals);
  search_rows(row, options);
}

void add_to(std::vector<Analysis>& list) {
  list.push_back({
      .name = "schedule",
      .summary = "One replicated schedule that meets a failure goal",
      .example = "ninefold schedule examples/vehicle.yaml --tolerate 1 --max-failure-per-hour 10FIT -o "
                 "schedule.json",
      .options = settings::parameters_of(schedule_option_rows),
      .run = [](const Job& job) { return run(job, schedule_option_rows, ninefold::schedule); },
      .keys = key_use,
      .ignored = ignored_under,
      .needs = needs,
      .result_rows = [] { return declare(schedule_fields); },
      .main_tables = "replicas",
      .check_rows = [] { return declare(schedule_check_fields); },
      .open = [](const formats::ResultFile& file) { return answer(file.model(), saved_schedule(file)); },
      .has_trace = true,
      .command_options = placement_option,
      .figures = schedule_figure_names(),
      .batch_flag = goal_flag,
      .start_groups = start_curves,
      .ignored_in_an_iteration = [](const Model& model) { return ignored_in_an_iteration(model, {}); },
  });
  list.push_back({
      .name = "pareto",
      .summary = "Makespan against failure rate, for many goals at once",
      .example = "ninefold pareto examples/brakes.yaml --goals 1e-4/h,1e-9/h,1e-12/h",
      .options = settings::parameters_of(pareto_option_rows),
      .run = [](const Job& job) { return run(job, pareto_option_rows, ninefold::pareto); },
      .keys = key_use,
      .ignored = ignored_under,
      .result_rows = [] { return declare(pareto_fields); },
      .main_tables = "runs",
      .check_rows = [] { return declare(pareto_check_fields); },
      .open = [](const formats::ResultFile& file) { return answer(file.model(), saved_curve(file)); },
      .command_options = placement_option,
      .figures = {"goal_count", "goals_met", "front_points"},
      .front_cost = "makespan",
  });
}

}  // namespace ninefold::analyses::schedule
