#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/analyses/periodic/analysis.hpp"
#include "host/analyses/report_parts.hpp"
#include "host/core/spellings.hpp"

namespace ninefold {
using namespace analyses;
using namespace output;

Report report(const Model& model, const PeriodicResult& result, const ReportOptions& options) {
  using namespace analyses::periodic;
  Page page = page_for(
      model, "Periodic tasks", result.ignored,
      {fmt::format("The scheduler is {}, {}; release is {}, and recovery is '{}'.",
                   scheduler_names[result.scheduler], result.non_preemptive ? "not preemptive" : "preemptive",
                   release_names[result.release], recovery_names[result.recovery]),
       "Faults strike resources independently at constant rates, and a faulty job is detected by its end."});
  page.assumptions.insert(page.assumptions.end(), result.notes.begin(), result.notes.end());
  page.good = result.schedulable && result.meets_requirements;
  page.verdict = page.good ? "All deadlines and all failure requirements are met." : sentence(result.reason);
  page.figures = {{"Utilization without faults", rounded(result.fault_free_utilization)}};
  if (!result.utilizations.empty())
    page.figures.emplace_back("With recoveries", rounded(*std::max_element(result.utilizations.begin(),
                                                                           result.utilizations.end())));
  if (result.failure_per_hour)
    page.figures.emplace_back("Failure per hour", rounded(result.failure_per_hour->value()));

  Ranking load;
  Ranking risk;
  std::vector<std::vector<Cell>> rows;
  for (const PeriodicTask& task : result.tasks) {
    const Task& given = model.tasks.at(task.task);
    // A response time without a bound cannot be drawn; the table has it.
    if (task.response_time < INFINITY)
      load.entries.emplace_back(given.name, task.response_time.value() / task.deadline.value());
    risk.entries.emplace_back(given.name, task.residual_failure_per_hour.value_or(0).value());
    rows.push_back(
        {given.name, task.response_time, task.deadline, task.deadline.value() - task.response_time.value(),
         fmt::format("{} ({})", tolerance_names[task.tolerance], task.count), task.residual_failure_per_hour,
         given.max_failure_per_hour, task.meets_deadline && task.meets_requirement});
  }
  if (!result.timeline.empty())
    page.add("The start of the schedule without faults", window_chart(model, result.timeline, 0));
  page.add("The least margins: response time over deadline", draw(load));
  page.add("What contributes most: the failure per hour that remains", draw(risk));
  page.add_table("Tasks",
                 {"task", time_title(model, "response"), "deadline", "margin", "fault tolerance",
                  "failure per hour", "allowed", "met"},
                 rows);
  return finish(page, options);
}

}  // namespace ninefold
