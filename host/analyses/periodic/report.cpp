#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/analyses/periodic/analysis.hpp"
#include "host/analyses/periodic/wording.hpp"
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
  page.verdict = verdict_text(headline_of(model, result));
  if (!difference.empty()) page.verdict += " " + difference;
  if (!result.complete) return finish(std::move(page), model, options);
  add_figures(page, facts_of(model, result));
  Margins deadlines{"deadline"};
  Margins failures{"allowed"};
  Ranking risk;
  std::vector<bool> late(model.tasks.size());
  for (const PeriodicTask& task : result.tasks) {
    const Task& given = model.tasks.at(task.task);
    late[task.task] = !task.meets_deadline;
    const std::string response = task.undecided ? "undecided" : with_unit(model, task.response_time);
    deadlines.entries.push_back({given.name, task.response_time.value() / task.deadline.value(),
                                 response + ", due in " + with_unit(model, task.deadline), late[task.task]});
    const double fails = task.residual_failure_per_hour.value_or(0).value();
    risk.entries.emplace_back(given.name, fails);
    if (const std::optional<Probability>& allowed = given.max_failure_per_hour;
        allowed && task.residual_failure_per_hour)
      failures.entries.push_back(
          {given.name, fails > 0 ? fails / allowed->value() : 0,
           fmt::format("{} of {} FIT", rounded(1e9 * fails), rounded(1e9 * allowed->value())),
           !task.meets_requirement});
  }
  page.add("Each task's worst response time against its deadline", draw(deadlines));
  if (!failures.entries.empty()) page.add("Each task's failures against its requirement", draw(failures));
  if (!result.timeline.empty())
    page.add("The start of the schedule without faults", window_chart(model, result.timeline, 0, late));
  if (result.failure_per_hour)
    page.add("What contributes most: the failures per hour that remain", draw(risk));
  for (auto& [heading, table] : tables_of(model, result, true)) page.add(heading, std::move(table));
  return finish(std::move(page), model, options);
}

}  // namespace analyses::periodic

Report report(const Model& model, const PeriodicResult& result, const ReportOptions& options) {
  return analyses::periodic::report_of(model, result, "", options);
}

}  // namespace ninefold
