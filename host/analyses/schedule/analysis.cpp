#include "host/analyses/schedule/analysis.hpp"

#include <algorithm>

#include "host/analyses/analysis.hpp"
#include "host/analyses/schedule/caveats.hpp"
#include "host/analyses/schedule/sweep.hpp"

namespace ninefold::analyses::schedule {
namespace {

constexpr std::string_view iteration_keys =
    "processors.failure_rate processors.speed links.connects links.failure_rate links.bandwidth tasks.wcet "
    "edges";
/// These need a period and a time unit.
constexpr std::string_view hourly_keys =
    "processors.permanent_rate links.permanent_rate common_causes.rate common_causes.beta mission_time "
    "lost_cycles";

const KeyUse& key_use() {
  static const std::string keys = std::string(iteration_keys) +
                                  " period tasks.safety_related processors.coverage links.coverage "
                                  "common_causes.name common_causes.takes";
  static const KeyUse use(keys, {}, hourly_keys);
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
  row({"--no-routing", types::flag, "Keep the placement, but send from replica to replica directly"}, direct);
  options.routing = !direct;
  row(effort_option, options.effort);
  row(settings::seed_option, options.seed);
}

constexpr auto goal_kind_words = names_of<GoalKind>("rate", "probability");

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
  if (made.met && loosest_unmet != nullptr) made.warnings.push_back(made.reason);
  made.runs = [&model, result] {
    std::vector<Answer> each;
    each.reserve(result->runs.size());
    for (const ScheduleResult& run : result->runs) each.push_back(answer(model, run));
    return each;
  };
  made.summarise = [result](JobOutcome& outcome) { outcome = curve_outcome(*result); };
  return made;
}

}  // namespace

std::vector<IgnoredKey> ignored_keys(const Model& model) {
  return key_use().ignored(model, words(model.period && model.time_unit ? "" : hourly_keys));
}

std::vector<IgnoredKey> ignored_in_an_iteration(const Model& model) {
  static const KeyUse use(iteration_keys);
  return use.ignored(model);
}

void schedule_option_rows(Fields& row, ScheduleOptions& options) {
  row({"--max-failure-rate", types::rate, "The goal as a failure rate per busy time, such as 1e-9/h or 1FIT"},
      options.max_failure_rate);
  row({"--max-failure-probability", types::probability, "The goal as a failure probability per iteration"},
      options.max_failure_probability);
  row({"--deadline", types::time, "Find the most reliable schedule that ends by T"}, options.deadline);
  search_rows(row, options);
}

void pareto_option_rows(Fields& row, ParetoOptions& options) {
  row({"--goal-kind", types::choice(goal_kind_words).called("KIND"),
       "rate (default), or probability per iteration"},
      options.goal_kind);
  row.values({"--goals", options.goal_kind == GoalKind::failure_rate ? types::rate : types::probability,
              "The goals (default: the range that the platform can reach)"},
             options.goals);
  search_rows(row, options);
}

void add_to(std::vector<Analysis>& list) {
  list.push_back({
      .name = "schedule",
      .summary = "One replicated schedule that meets a failure goal",
      .example = "ninefold schedule examples/brakes.yaml --max-failure-rate 1e-9/h -o schedule.json",
      .options = settings::parameters_of(schedule_option_rows),
      .run =
          [](const Job& job) {
            return answer(job.model,
                          ninefold::schedule(job.model, job.options(schedule_option_rows), job.executor()));
          },
      .keys = key_use,
      .ignored = [](const Model& model,
                    const settings::Arguments& /*arguments*/) { return ignored_keys(model); },
      .result_rows = [] { return declare(schedule_fields); },
      .check_rows = [] { return declare(schedule_check_fields); },
      .open = [](const formats::ResultFile& file) { return answer(file.model(), saved_schedule(file)); },
      .has_trace = true,
      .figures = schedule_figure_names(),
      .batch_flag = goal_flag,
      .start_groups = start_curves,
      .ignored_in_an_iteration = ignored_in_an_iteration,
  });
  list.push_back({
      .name = "pareto",
      .summary = "Makespan against failure rate, for many goals at once",
      .example = "ninefold pareto examples/brakes.yaml --goals 1e-4/h,1e-9/h,1e-12/h",
      .options = settings::parameters_of(pareto_option_rows),
      .run =
          [](const Job& job) {
            return answer(job.model, pareto(job.model, job.options(pareto_option_rows), job.executor()));
          },
      .keys = key_use,
      .ignored = [](const Model& model,
                    const settings::Arguments& /*arguments*/) { return ignored_keys(model); },
      .result_rows = [] { return declare(pareto_fields); },
      .check_rows = [] { return declare(pareto_check_fields); },
      .open = [](const formats::ResultFile& file) { return answer(file.model(), saved_curve(file)); },
      .figures = {"goal_count", "goals_met", "front_points"},
      .front_cost = "makespan",
  });
}

}  // namespace ninefold::analyses::schedule
