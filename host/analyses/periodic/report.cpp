#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/analyses/periodic/analysis.hpp"
#include "host/analyses/report_parts.hpp"
#include "host/core/spellings.hpp"

namespace ninefold {
namespace analyses::periodic {
using namespace output;

Report report_of(const Model& model, const PeriodicResult& result, const std::string& difference,
                 const ReportOptions& options) {
  Page page = page_for(
      model, "Periodic tasks", result.ignored,
      {fmt::format("The scheduler is {}, {}; release is {}, and recovery is '{}'.",
                   verdict_scheduler_names[scheduler_of(result)],
                   result.non_preemptive ? "not preemptive" : "preemptive", release_names[result.release],
                   recovery_names[result.recovery]),
       "No job runs longer than its WCET, and tasks are independent but for their blocking.",
       "Faults strike resources independently at constant rates. Each strikes one job, and shows by its end.",
       "A recovery starts from a clean state, and copies, spares and alternates fail independently."});
  page.assumptions.insert(page.assumptions.end(), result.notes.begin(), result.notes.end());
  page.good = result.met();
  const std::string conditions = only_if(conditions_of(result));
  page.verdict = !page.good
                     ? sentence(result.reason)
                     : std::string(result.chains.empty() ? "All deadlines" : "All deadlines, all latencies") +
                           " and all failure requirements are met" +
                           (conditions.empty() ? "." : ", but " + conditions + ".");
  if (!difference.empty()) page.verdict += " " + difference;
  if (!result.complete) return finish(page, options);
  if (!page.good && !conditions.empty()) page.assumptions.push_back("The figures hold " + conditions + ".");
  page.figures = {{"Utilization without faults", rounded(result.fault_free_utilization)}};
  if (!result.utilizations.empty())
    page.figures.emplace_back("With recoveries", rounded(*std::max_element(result.utilizations.begin(),
                                                                           result.utilizations.end())));
  if (result.failure_per_hour)
    page.figures.emplace_back("Failure per hour", rounded(result.failure_per_hour->value()));

  Ranking load;
  Ranking risk;
  std::vector<std::vector<Cell>> rows;
  std::vector<std::vector<Cell>> shrunk;
  std::vector<std::vector<Cell>> assigned;
  for (const PeriodicTask& task : result.tasks) {
    const Task& given = model.tasks.at(task.task);
    // A response time without a bound cannot be drawn; the table has it.
    if (task.response_time < INFINITY)
      load.entries.emplace_back(given.name, task.response_time.value() / task.deadline.value());
    risk.entries.emplace_back(given.name, task.residual_failure_per_hour.value_or(0).value());
    if (task.processor) assigned.push_back({given.name, model.processors[*task.processor].name});
    if (task.virtual_deadline) shrunk.push_back({given.name, task.virtual_deadline, task.deadline});
    rows.push_back({given.name, task.undecided ? Cell("undecided") : Cell(task.response_time), task.deadline,
                    task.undecided ? Cell() : Cell(task.deadline.value() - task.response_time.value()),
                    fmt::format("{} ({})", tolerance_names[task.tolerance], task.count),
                    task.residual_failure_per_hour, given.max_failure_per_hour,
                    task.meets_deadline && task.meets_requirement});
  }
  if (!result.timeline.empty())
    page.add("The start of the schedule without faults", window_chart(model, result.timeline, 0));
  page.add("The least margins: response time over deadline", draw(load));
  page.add("What contributes most: the failure per hour that remains", draw(risk));
  page.add_table("Tasks",
                 {"task", time_title(model, "response"), "deadline", "margin", "fault tolerance",
                  "failure per hour", "allowed", "met"},
                 rows);
  page.add_table("Chains", chain_titles(model), chain_rows(model, result));
  page.add_table("The partition", {"task", "processor"}, assigned);
  page.add_table("Virtual deadlines", {"task", time_title(model, "virtual deadline"), "deadline"}, shrunk);
  return finish(page, options);
}

}  // namespace analyses::periodic

Report report(const Model& model, const PeriodicResult& result, const ReportOptions& options) {
  return analyses::periodic::report_of(model, result, "", options);
}

}  // namespace ninefold
