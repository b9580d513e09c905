#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/analyses/fault_text.hpp"
#include "host/analyses/result_text.hpp"
#include "host/analyses/schedule/analysis.hpp"
#include "host/analyses/schedule/caveats.hpp"
#include "host/analyses/schedule/render.hpp"
#include "host/analyses/schedule/render_table.hpp"
#include "host/model/job_table.hpp"
#include "host/model/parts.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {

namespace analyses::schedule {
using namespace output;
namespace {

std::optional<ScheduleFigures> figures_of(const ScheduleResult& result) {
  return result.schedule.replicas.empty() ? std::nullopt : std::optional(result.figures);
}

std::string events_csv(const Model& model, const Schedule& schedule) {
  std::string text = csv_line({"kind", "task", "to", "resource", "source", "target", "start", "end"});
  const auto task = [&](std::size_t index) { return Cell(model.tasks[index].name); };
  const auto processor = [&](std::size_t index) { return Cell(model.processors[index].name); };
  for (const Replica& replica : schedule.replicas) {
    text += csv_line({"replica",
                      task(replica.task),
                      {},
                      processor(replica.processor),
                      {},
                      {},
                      replica.start,
                      replica.end});
  }
  for (const Router& router : schedule.routers) {
    const Edge& edge = model.edges[router.edge];
    text += csv_line({"router", task(edge.from), task(edge.to), processor(router.processor), {}, {}, {}, {}});
  }
  for (const Transfer& transfer : schedule.transfers) {
    const Edge& edge = model.edges[transfer.edge];
    for (const Hop& hop : transfer.hops) {
      text += csv_line({leg_names[transfer.leg], task(edge.from), task(edge.to), model.links[hop.link].name,
                        processor(transfer.source), processor(transfer.target), hop.start, hop.end});
    }
  }
  return text;
}

std::string replica_table(const Model& model, const Schedule& schedule) {
  std::vector<std::string> places(model.tasks.size());
  std::vector<Time> first_start(model.tasks.size(), INFINITY);
  std::vector<std::size_t> order;
  for (const Replica& replica : schedule.replicas) {
    std::string& text = places[replica.task];
    if (text.empty()) order.push_back(replica.task);
    text += fmt::format("{}{} {} to {}", text.empty() ? "" : ", ", model.processors[replica.processor].name,
                        rounded(replica.start.value()), rounded(replica.end.value()));
    first_start[replica.task] = std::min(first_start[replica.task], replica.start);
  }
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return first_start[a] < first_start[b]; });
  Table table({"task", time_title(model, "replicas")});
  for (const std::size_t task : order) table.add({model.tasks[task].name, places[task]});
  return table.aligned();
}

std::string caveat_text(const Model& model, const std::vector<const ScheduleResult*>& results) {
  std::string text = "\n";
  for (const std::string& caveat : caveats_on(model, results)) text += sentence(caveat) + "\n";
  return text;
}

std::string schedule_text(const Model& model, const ScheduleResult& result) {
  const std::string note = cut_short_note(result.complete);
  if (!figures_of(result)) return "No schedule was found.\n" + note;
  Table summary;
  constexpr std::array<const char*, 3> limited{"failure rate <= ", "failure probability <= ", "failures <= "};
  if (result.goal)
    summary.add({"goal", limited.at(static_cast<std::size_t>(result.goal_kind)) +
                             goal_text(model, result.goal_kind, *result.goal)});
  if (result.tolerate) summary.add({"to tolerate", faults_text(*result.tolerate)});
  if (result.deadline) summary.add({"deadline", with_unit(model, *result.deadline)});
  add_figures(summary, model, result.figures, result.faults);
  if (result.estimate_interval &&
      result.estimate_interval->high > result.estimate_interval->low.value() * (1 + 1e-6)) {
    summary.add({result.goal_status == GoalStatus::proven && !result.routed_makespan
                     ? "proven within"
                     : "estimated, 95% within",
                 rounded(result.estimate_interval->low.value()) + " to " +
                     rounded(result.estimate_interval->high.value())});
  }
  if (const std::optional<Time> routed = result.routed_makespan) {
    const double makespan = result.figures.makespan.value();
    summary.add({"goal status", goal_status_names[result.goal_status]});
    summary.add({"makespan with routers",
                 fmt::format("{} ({:+.2f}%)", with_unit(model, *routed),
                             makespan > 0 ? 100 * (routed->value() - makespan) / makespan : 0)});
  }
  if (result.figures.table) {
    return summary.aligned() + note + caveat_text(model, {&result}) +
           aligned(chain_rows(model, *result.figures.table)) + aligned(task_rows(model, result.schedule)) +
           "\nThe whole table, by processor and by link, comes with --csv.\n";
  }
  summary.add({"makespan lower bound",
               with_unit(model, result.lower_bound) + (result.optimal ? ", so it is optimal" : "")});
  summary.add({"transfers", result.schedule.transfers.size()});
  summary.add({"method", schedule_method_names[result.method]});
  return summary.aligned() + note + caveat_text(model, {&result}) + "\n" +
         replica_table(model, result.schedule);
}

std::string curve_text(const Model& model, const ParetoResult& result) {
  const bool rates = result.runs.empty() || result.runs.front().goal_kind == GoalKind::failure_rate;
  std::vector<std::string> titles =
      with_figure_titles({rates ? rate_title(model, "goal")
                          : result.runs.front().goal_kind == GoalKind::failure_per_hour ? "goal (/h)"
                                                                                        : "goal"},
                         model, false);
  add_fault_titles(titles, model);
  const bool tables = std::any_of(result.runs.begin(), result.runs.end(),
                                  [](const ParetoRun& run) { return run.figures.table.has_value(); });
  titles.insert(titles.end(), {tables ? "slack" : time_title(model, "bound"), "front"});
  Table table(std::move(titles));
  for (const ParetoRun& run : result.runs) {
    std::vector<Cell> row = with_figures({run.goal}, figures_of(run));
    add_fault_cells(row, model, run.faults);
    row.push_back(run.figures.table ? Cell(slack_text(*run.figures.table))
                  : run.feasible    ? Cell(run.lower_bound)
                                    : Cell());
    row.emplace_back(!run.feasible ? "infeasible" : run.on_front ? "*" : "");
    table.add(std::move(row));
  }
  std::string text = table.aligned() + cut_short_note(result.complete) + caveat_text(model, runs_of(result));
  if (!rates || result.runs.empty() || model.time_unit.value_or(TimeUnit::h) == TimeUnit::h) return text;
  return text + "The first goal is " + busy_rate_text(model, result.runs.front().goal.value_or(0)) + ".\n";
}

}  // namespace

void add_figures(Table& table, const Model& model, const ScheduleFigures& figures,
                 const std::optional<FaultFigures>& faults) {
  if (figures.table) {
    table.add({"hyperperiod", with_unit(model, figures.table->hyperperiod)});
    table.add({"slack", slack_text(*figures.table) + " of the tightest deadline or max_latency"});
  } else {
    table.add({"makespan", with_unit(model, figures.makespan)});
  }
  if (!std::isnan(figures.failure_probability.value())) {
    table.add({"failure rate", busy_rate_text(model, figures.failure_rate)});
    table.add({"failure probability", rounded(figures.failure_probability.value()) +
                                          (figures.table ? " per hyperperiod" : " per iteration")});
  }
  if (faults) {
    for (const auto& [title, value] : fault_lines(model, *faults)) table.add({title, value});
  }
  table.add({"utilization", with_unit(model, figures.utilization)});
  table.add({"mean replicas", figures.mean_replicas});
}

void add_fault_titles(std::vector<std::string>& titles, const Model& model) {
  titles.emplace_back("single points");
  if (model.time_unit && has_cycle_time(model))
    titles.emplace_back(require_permanent_rates(model) ? "failures per hour" : "transient failures per hour");
}

void add_fault_cells(std::vector<Cell>& row, const Model& model, const std::optional<FaultFigures>& faults) {
  row.push_back(faults ? Cell(faults->single_points.size()) : Cell());
  if (model.time_unit && has_cycle_time(model))
    row.push_back(faults && faults->per_hour ? Cell(faults->per_hour->total) : Cell());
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

std::vector<std::string> with_figure_titles(std::vector<std::string> titles, const Model& model, bool csv) {
  if (csv) {
    titles.insert(titles.end(), {"makespan", "failure_rate", "failure_probability", "mean_replicas"});
  } else {
    titles.insert(titles.end(), {time_title(model, "makespan"), rate_title(model, "rate per busy time"),
                                 "failure probability", "replicas"});
  }
  return titles;
}

}  // namespace analyses::schedule

using namespace analyses::schedule;

std::string render(const Model& model, const ScheduleResult& result, OutputFormat format) {
  if (format == OutputFormat::table)
    return analyses::ignored_note(result.ignored) + schedule_text(model, result);
  if (format == OutputFormat::csv)
    return is_table(model, result.schedule) ? table_csv(model, result.schedule)
                                            : events_csv(model, result.schedule);
  return json_of(model, result, schedule_fields);
}

std::string render(const Model& model, const ParetoResult& result, OutputFormat format) {
  if (format == OutputFormat::table)
    return analyses::ignored_note(result.ignored) + curve_text(model, result);
  if (format == OutputFormat::csv) {
    const bool tables =
        !result.runs.empty() && result.runs[0].method == ScheduleMethod::search && needs_table(model);
    std::vector<std::string> titles = with_figure_titles({"goal", "feasible", "on_front"}, model, true);
    if (tables) titles.emplace_back("slack");
    Table table(std::move(titles));
    for (const ParetoRun& run : result.runs) {
      std::vector<Cell> row = with_figures({run.goal, run.feasible, run.on_front}, figures_of(run));
      if (tables) row.push_back(run.figures.table ? Cell(run.figures.table->slack) : Cell());
      table.add(std::move(row));
    }
    return table.csv();
  }
  return json_of(model, result, pareto_fields);
}

}  // namespace ninefold
