#include "host/analyses/schedule/csv.hpp"

#include <algorithm>

#include "host/analyses/schedule/analysis.hpp"
#include "host/model/job_table.hpp"
#include "host/output/table.hpp"

namespace ninefold::analyses::schedule {
using namespace output;
namespace {

Table with_figure_titles(std::vector<std::string> titles) {
  titles.insert(titles.end(), {"makespan", "failure_rate", "failure_probability", "mean_replicas"});
  return Table(std::move(titles));
}

std::vector<Cell> with_figures(std::vector<Cell> row, const std::optional<ScheduleFigures>& figures) {
  if (figures) {
    row.insert(row.end(), {figures->makespan, figures->failure_rate, figures->failure_probability,
                           figures->mean_replicas});
  } else {
    row.resize(row.size() + 4);
  }
  return row;
}

}  // namespace

std::string schedule_csv(const Model& model, const Schedule& schedule) {
  const bool table = is_table(model, schedule);
  std::vector<std::pair<std::pair<std::size_t, double>, std::string>> lines;
  const auto add = [&](std::size_t resource, double start, std::vector<Cell> cells) {
    // Only a table has jobs.
    if (!table) cells.pop_back();
    lines.emplace_back(std::pair(resource, start), csv_line(cells));
  };
  const auto task = [&](std::size_t index) { return Cell(model.tasks[index].name); };
  const auto processor = [&](std::size_t index) { return Cell(model.processors[index].name); };
  add(0, -INFINITY, {"kind", "task", "to", "resource", "source", "target", "start", "end", "job"});
  for (const Replica& one : schedule.replicas)
    add(one.processor, one.start.value(),
        {"replica", task(one.task), {}, processor(one.processor), {}, {}, one.start, one.end, one.job});
  for (const Router& router : schedule.routers) {
    const Edge& edge = model.edges[router.edge];
    add(router.processor, 0,
        {"router", task(edge.from), task(edge.to), processor(router.processor), {}, {}, {}, {}, {}});
  }
  for (const Transfer& transfer : schedule.transfers) {
    const Edge& edge = model.edges[transfer.edge];
    for (const Hop& hop : transfer.hops) {
      add(model.processors.size() + hop.link, hop.start.value(),
          {leg_names[transfer.leg], task(edge.from), task(edge.to), model.links[hop.link].name,
           processor(transfer.source), processor(transfer.target), hop.start, hop.end, transfer.job});
    }
  }
  if (table)
    std::stable_sort(lines.begin(), lines.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
  std::string text;
  for (const auto& line : lines) text += line.second;
  return text;
}

std::string curve_csv(const Model& model, const ParetoResult& result) {
  const bool tables =
      !result.runs.empty() && result.runs[0].method == ScheduleMethod::search && needs_table(model);
  Table table = with_figure_titles({"goal", "feasible", "on_front"});
  if (tables) table.titles.emplace_back("slack");
  for (const ParetoRun& run : result.runs) {
    table.add(with_figures({run.goal, run.feasible, run.on_front},
                           run.schedule.replicas.empty() ? std::nullopt : std::optional(run.figures)));
    if (tables) table.rows.back().push_back(run.figures.table ? Cell(run.figures.table->slack) : Cell());
  }
  return table.csv();
}

std::string checks_csv(const std::vector<ScheduleCheck>& runs) {
  Table table = with_figure_titles({"run", "valid", "violations"});
  for (std::size_t i = 0; i < runs.size(); ++i)
    table.add(with_figures({i + 1, runs[i].valid(), runs[i].violations.size()}, runs[i].figures));
  return table.csv();
}

}  // namespace ninefold::analyses::schedule
