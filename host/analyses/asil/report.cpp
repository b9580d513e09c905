#include <fmt/format.h>

#include "host/analyses/asil/analysis.hpp"
#include "host/analyses/asil/wording.hpp"
#include "host/analyses/report_parts.hpp"
#include "host/core/spellings.hpp"

namespace ninefold {

namespace analyses::asil {
using namespace output;
namespace {

Drawing cost_front(const AsilResult& result, const AsilCheck& checked) {
  Plot plot{.x_title = "development cost", .y_title = "failure probability", .log_y = true};
  if (checked.figures)
    plot.series.push_back({"this allocation",
                           {{checked.figures->cost, checked.figures->failure_probability.value()}},
                           Series::Join::none});
  plot.series.push_back({"the front, whatever the makespan and the links", {}, Series::Join::steps});
  for (const AsilPoint& point : result.front)
    plot.series.back().points.push_back({point.cost, point.failure_probability.value()});
  return draw(plot);
}

void add_allocation(Page& page, const Model& model, const AsilResult& result) {
  Gantt gantt = processor_gantt(model);
  Ranking ranking;
  for (const AsilTask& task : result.tasks) {
    const std::string& name = model.tasks[task.task].name;
    for (const AsilReplica& replica : task.replicas) {
      gantt.bars.push_back({replica.processor, replica.start.value(), replica.end.value(), task.task,
                            fmt::format("{} {}", name, asil_names[replica.asil])});
    }
    ranking.entries.emplace_back(name, task.failure_probability.value());
  }
  page.add("The allocation in time", draw(gantt));
  page.add("What contributes most: the failure probability of a task", draw(ranking));
  page.add("What runs where", allocation_table(model, result, false));
}

}  // namespace
}  // namespace analyses::asil

Report report(const Model& model, const AsilResult& result, const ReportOptions& options) {
  using namespace analyses::asil;
  Page page = page_for(
      model, "ASIL decomposition", ignored_keys(model, asked_of(result)),
      {"ECUs suffer independent transient faults at constant rates. A task fails if all its "
       "replicas do; messages do not fail.",
       "The replicas of a task run on different ECUs, which share none of the model's common causes. ISO "
       "26262 also asks for an argument that they are independent, which this report does not supply.",
       "The checker verifies the allocation and its figures, but not that none is cheaper."});
  if (asked_of(result).per_hour) {
    page.assumptions.emplace_back(
        "The failures per hour leave out permanent faults, undetected faults and those of links, and each "
        "lost "
        "cycle counts. They are no PMHF or certification figure.");
  }
  const AsilCheck checked = check(model, result);
  if (!judge(page, checked, result.shortfall, result.complete, ""))
    return finish(std::move(page), model, options);
  AsilResult verified = result;
  verified.figures = checked.figures.value_or(result.figures);
  if (!result.shortfall) page.verdict.insert(0, verdict_text(headline_of(model, verified)));
  page.settings = fmt::format("the method {}", asil_method_names[result.method]);
  if (checked.figures) add_figures(page, facts_of(model, *checked.figures));
  if (result.goal) page.figures.emplace_back("Goal", "a reliability of " + complement_text(*result.goal));
  if (const std::optional<double> hourly = verified.figures.failure_per_hour)
    add_gauge(page, *hourly, result.max_failure_per_hour, per_hour_scope);
  if (result.mdcrg_cost) page.figures.emplace_back("Cost under MDCRG", rounded(*result.mdcrg_cost));
  page.add("Cost against failure",
           cost_front(result.front.empty() ? ninefold::asil(model, {.front = true}, Executor::cpu()) : result,
                      checked));
  if (!result.tasks.empty()) add_allocation(page, model, result);
  return finish(std::move(page), model, options);
}

}  // namespace ninefold
