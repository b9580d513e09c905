#include "host/analyses/periodic/analysis.hpp"

#include <algorithm>

#include "host/analyses/analysis.hpp"
#include "host/analyses/periodic/system.hpp"
#include "host/core/text.hpp"
#include "host/model/rates.hpp"

namespace ninefold::analyses::periodic {
namespace {

const KeyUse& key_use() {
  static const KeyUse use(
      "min_fault_interval processors.speed processors.failure_rate processors.permanent_rate "
      "resources operating_points "
      "tasks.wcet tasks.firm "
      "tasks.processor tasks.offset "
      "tasks.jitter tasks.blocking tasks.fault_tolerance tasks.period tasks.deadline tasks.failure_per_hour "
      "tasks.max_failure_per_hour tasks.uses chains communication",
      {{"links.connects links.bandwidth", "It matters only through the edges, which are named as ignored."}},
      "period tasks.priority edges apart together");
  return use;
}

void option_rows(Fields& row, PeriodicOptions& options) {
  row({"--scheduler", types::choice(scheduler_names),
       "rm, dm, edf or given (default: given if all tasks have a priority, else rm)"},
      options.scheduler);
  row({"--non-preemptive", types::flag, "A job that has started runs to its end"}, options.non_preemptive);
  row({"--recovery", types::choice(recovery_names),
       "reserved, levels, reserved-per-job or levels-per-job (default: the first that works)"},
      options.recovery);
  row({"--sporadic", types::flag, "Accept no verdict that needs strictly periodic release"},
      options.sporadic);
  row({"--exposure-bound", types::flag, "Take exposures from their bound, and play no hyperperiod"},
      options.exposure_bound_only);
  row({"--partition", types::flag, "Assign the tasks that have no processor, with the most slack"},
      options.partition);
}

Answer run(const Job& job) {
  const auto result =
      std::make_shared<PeriodicResult>(ninefold::periodic(job.model, job.options(option_rows)));
  Answer answer = answer_of(job.model, result);
  answer.met = result->met();
  answer.reason = result->reason;
  answer.summarise = [result](JobOutcome& outcome) {
    const std::string conditions = only_if(conditions_of(*result));
    if (outcome.feasible) outcome.reason = conditions;
    outcome.figures = {result->schedulable ? 1.0 : 0.0, result->meets_requirements ? 1.0 : 0.0,
                       result->fault_free_utilization, result->failure_per_hour.value_or(NAN).value(),
                       conditions.empty() ? 0.0 : 1.0};
  };
  return answer;
}

void qualify(JobOutcome& outcome) {
  if (outcome.figures.empty() || outcome.figures.back() != 0) return;
  outcome.figures.back() = 1;
  if (outcome.feasible) outcome.reason = only_if({std::string(condition_on_ignored)});
}

Answer reopen(const formats::ResultFile& file) {
  const auto saved = std::make_shared<SavedResult>(saved_result(file));
  Answer answer = answer_of(file.model(), std::shared_ptr<PeriodicResult>(saved, &saved->result));
  answer.met = saved->result.met();
  answer.reason = saved->result.reason;
  answer.report = [&model = file.model(), saved](const ReportOptions& options) {
    return report_of(model, saved->result, saved->difference, options);
  };
  return answer;
}

std::vector<Readiness> needs(const Model& model) {
  const bool bound = model.processors.size() <= 1 || std::ranges::all_of(model.tasks, [](const Task& task) {
                       return task.processor || task.wcet.entries().size() == 1;
                     });
  return {Needs(model, bound ? "periodic" : "periodic --partition").wcets().periods().after([&] {
    Work work([] { return false; });
    if (bound) static_cast<void>(System(model, Scheduler::rm, nullptr, work));
  })};
}

}  // namespace

std::vector<IgnoredKey> ignored_keys(const Model& model, const PeriodicOptions& options) {
  const std::vector<Task>& tasks = model.tasks;
  const bool ranked =
      std::all_of(tasks.begin(), tasks.end(), [](const Task& task) { return task.priority.has_value(); });
  std::vector<std::string_view> unread = words(options.partition ? "" : "apart together");
  if (!ranked || options.scheduler.value_or(Scheduler::given) != Scheduler::given)
    unread.emplace_back("tasks.priority");
  // An edge that is sampled and takes no time is just what this analysis assumes.
  const std::vector<bool> sampled =
      model.edges.empty() ? std::vector<bool>{} : sampled_edges(model, periods_of(model));
  const auto takes_time = [](const Edge& edge) { return edge.data > 0 || !edge.time.empty(); };
  if (std::find(sampled.begin(), sampled.end(), false) != sampled.end() ||
      std::any_of(model.edges.begin(), model.edges.end(), takes_time))
    unread.emplace_back("edges");
  if (is_period_overridden(model)) unread.emplace_back("period");
  return key_use().ignored(model, unread);
}

void add_to(std::vector<Analysis>& list) {
  list.push_back({
      .name = "periodic",
      .summary = "Deadlines and failures per hour of periodic tasks",
      .example = "ninefold periodic examples/periodic-two-tasks.yaml --scheduler edf",
      .options = settings::parameters_of(option_rows),
      .run = run,
      .keys = key_use,
      .ignored =
          [](const Model& model, const settings::Arguments& arguments) {
            return ignored_keys(model, settings::options_of(arguments, model, option_rows));
          },
      .needs = needs,
      .result_rows = [] { return declare(result_fields); },
      .main_tables = "tasks",
      .open = reopen,
      .open_runs_again = true,
      .uses_executor = false,
      .figures = {"schedulable", "meets_requirements", "fault_free_utilization", "failure_per_hour",
                  "conditional"},
      .qualify = qualify,
  });
}

}  // namespace ninefold::analyses::periodic
