#include "host/analyses/asil/analysis.hpp"

#include <algorithm>

#include "host/analyses/analysis.hpp"
#include "host/analyses/asil/inputs.hpp"
#include "host/analyses/asil/message_times.hpp"
#include "host/analyses/fault_text.hpp"
#include "host/model/place.hpp"

namespace ninefold::analyses::asil {
namespace {

const KeyUse& key_use() {
  static const KeyUse use(
      "processors.failure_rate processors.speed links.bandwidth tasks.wcet tasks.asil tasks.levels "
      "edges.from edges.to edges.time edges.data "
      "common_causes.takes",
      {}, "links.connects period tasks.period");
  return use;
}

constexpr auto exposure_names = names_of<ExposureClass>("E1", "E2", "E3", "E4");

void option_rows(Fields& row, AsilOptions& options) {
  row({"--reliability", types::probability.called("R"), "The goal as a reliability, such as 0.99"},
      options.reliability);
  row({"--max-failure-probability", types::probability, "The goal as a failure probability"},
      options.max_failure_probability);
  row({"--max-failure-per-hour", types::real(ValueKind::hourly, Range::non_negative),
       "The goal per hour, such as 1e-8 or 10FIT, for transient faults of ECUs alone; needs a period"},
      options.max_failure_per_hour);
  row({"--exposure", types::choice(exposure_names).called("CLASS"),
       "The paper's goal for an exposure class, E1 to E4; no target of ISO 26262"},
      options.exposure);
  row({"--front", types::flag, "List the whole front of cost against reliability"}, options.front);
  row({"--deadline", types::time, "The allocation must also end by T"}, options.deadline);
  row({"--method", types::choice(asil_method_names), "exact (default), or the paper's mdcrg or mdc"},
      options.method);
  row(effort_option, options.effort);
  row(settings::seed_option, options.seed);
}

Answer run(const Job& job) {
  const AsilOptions options = job.options(option_rows);
  const auto result = std::make_shared<AsilResult>(ninefold::asil(job.model, options, job.executor()));
  const std::optional<Probability> goal = goal_of(job.model, options);
  Answer answer = answer_of(job.model, result);
  if (goal && !result->goal)
    answer.warnings.push_back(
        std::string("the method mdc ignores the goal") +
        (result->figures.failure_probability > *goal ? ", and this allocation misses it" : ""));
  if (options.exposure) {
    answer.warnings.emplace_back(
        "--exposure is the paper's reading of exposure classes as a reliability of one iteration; ISO 26262 "
        "has no such target, and a design that meets it may still fail many times an hour");
  }
  if (options.max_failure_per_hour) {
    answer.warnings.push_back("the failures per hour are " + std::string(per_hour_scope) +
                              "; permanent faults, undetected faults and those of links come on top, and "
                              "`ninefold safety` counts them for a schedule");
  }
  answer.summarise = [result, goal](JobOutcome& outcome) {
    const double failure = result->figures.failure_probability.value();
    // MDC ignores the goal, but a job's status must not.
    if (outcome.feasible && !result->goal && failure > goal.value_or(1))
      outcome = {false, outcome.complete, "the cheapest allocation misses the goal"};
    if (!result->tasks.empty())
      outcome.figures = {result->figures.cost,
                         1 - failure,
                         failure,
                         result->figures.makespan.value(),
                         result->optimal ? 1.0 : 0.0,
                         result->figures.failure_per_hour.value_or(NAN)};
    for (const AsilPoint& point : result->front)
      outcome.front.push_back({point.cost, point.failure_probability.value()});
  };
  return answer;
}

std::vector<Readiness> needs(const Model& model) {
  const auto has_levels = [](const Task& task) { return !task.levels.empty() || level_cost(task, Asil::QM); };
  return {Needs(model, "asil")
              .of_each(model.tasks, "task", "levels", has_levels)
              .processor_rates()
              .no_cycle()
              .after([&] { require_asil_inputs(model); })};
}

}  // namespace

Asked asked_of(const AsilResult& result) {
  return {!result.front.empty(), result.max_failure_per_hour || result.figures.failure_per_hour};
}

std::string hourly_text(double failures) {
  return per_hour_text(failures) + ", " + std::string(per_hour_scope);
}

std::vector<IgnoredKey> ignored_keys(const Model& model, Asked asked) {
  // The points of a front have no timetable, so they may lack a path.
  std::vector<IgnoredKey> keys =
      key_use().ignored(model, {asked.front && !joins_all_ecus(model) ? "links.connects" : "",
                                asked.per_hour ? "" : "period", "tasks.period"});
  // Beside levels, a task's own wcet says where it may run, but not for how long.
  const auto has_both = [](const Task& task) { return !task.wcet.empty() && !task.levels.empty(); };
  const auto first = std::find_if(model.tasks.begin(), model.tasks.end(), has_both);
  if (first != model.tasks.end()) {
    keys.push_back({"wcet", place(model, *first),
                    static_cast<std::size_t>(std::count_if(first, model.tasks.end(), has_both)), "tasks"});
  }
  return keys;
}

void add_to(std::vector<Analysis>& list) {
  list.push_back({
      .name = "asil",
      .summary = "The cheapest ASIL decomposition",
      .example = "ninefold asil examples/asil-six-tasks.yaml --reliability 0.95",
      .options = settings::parameters_of(option_rows),
      .run = run,
      .keys = key_use,
      .ignored =
          [](const Model& model, const settings::Arguments& arguments) {
            return ignored_keys(model, {arguments.has("--front"), arguments.has("--max-failure-per-hour")});
          },
      .needs = needs,
      .result_rows = [] { return declare(result_fields); },
      .main_tables = "front tasks",
      .check_rows = [] { return declare(check_fields); },
      .open =
          [](const formats::ResultFile& file) {
            return answer_of(file.model(), std::make_shared<AsilResult>(saved_result(file)));
          },
      .figures = {"cost", "reliability_reached", "failure_probability", "makespan", "optimal",
                  "transients_only_per_hour"},
      .front_cost = "cost",
      .ignored_in_an_iteration = [](const Model& model) { return ignored_keys(model); },
  });
}

}  // namespace ninefold::analyses::asil
