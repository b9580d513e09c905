#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "host/analyses/fault_text.hpp"
#include "host/analyses/report_parts.hpp"
#include "host/analyses/schedule/analysis.hpp"
#include "host/analyses/schedule/caveats.hpp"
#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/render.hpp"
#include "host/analyses/schedule/render_table.hpp"
#include "host/model/job_table.hpp"
#include "host/model/transmissions.hpp"

namespace ninefold {

namespace analyses::schedule {
using namespace output;
namespace {

/// More than this in one file, and a browser crawls.
constexpr std::size_t bar_budget = 150'000;

Page schedule_page(const Model& model, std::string_view subject, const Schedule& schedule) {
  if (is_table(model, schedule)) {
    return page_for(
        model, subject, ignored_keys(model, schedule),
        {"Faults are independent, and strike at the constant rates of the model.",
         "Processors and links are fail-silent: a replica or a transfer gives the right value, or none.",
         "The table repeats after the hyperperiod, on clocks that agree. WCETs and transfer times are never "
         "exceeded.",
         "The failure probability is that of one hyperperiod. A stale value counts as lost, and a loss is "
         "followed back through one hyperperiod."});
  }
  return page_for(
      model, subject, ignored_keys(model, schedule),
      {"Faults are independent, and strike at the constant rates of the model.",
       "Processors and links are fail-silent: a replica or a transfer gives the right value, or none.",
       "Routers take no time, and fail only with their processors. WCETs and transfer times are never "
       "exceeded.",
       "The failure probability is that of one iteration."});
}

/// For valid schedules. A saved one need not state its fault figures, so those of its check are taken.
void add_caveats(Page& page, const Model& model, std::vector<const ScheduleResult*> results,
                 std::span<const ScheduleCheck> checks) {
  std::vector<ScheduleResult> completed(results.size());
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (checks[i].faults) (completed[i] = *results[i]).faults = checks[i].faults;
    results[i] = &completed[i];
  }
  for (const std::string& warning : warnings_on(model, results))
    page.verdict.append(" ").append(sentence(warning));
  for (const std::string& caveat : caveats_on(model, results)) page.assumptions.push_back(sentence(caveat));
}

Drawing schedule_chart(const Model& model, const Schedule& schedule) {
  Gantt gantt = processor_gantt(model);
  for (const Replica& replica : schedule.replicas)
    gantt.bars.push_back({replica.processor, replica.start.value(), replica.end.value(), replica.task,
                          model.tasks[replica.task].name});
  std::map<std::size_t, std::size_t> rows;
  for (const Transfer& transfer : schedule.transfers) {
    for (const Hop& hop : transfer.hops) rows[hop.link];
  }
  for (auto& [link, row] : rows) {
    row = gantt.rows.size();
    gantt.rows.push_back(model.links[link].name);
  }
  const Transmissions transmissions(model, schedule);
  for (const Transfer& transfer : schedule.transfers) {
    const Edge& edge = model.edges[transfer.edge];
    for (std::size_t h = 0; h < transfer.hops.size(); ++h) {
      if (transmissions.repeats(transfer, h)) continue;
      const Hop& hop = transfer.hops[h];
      gantt.bars.push_back({rows[hop.link], hop.start.value(), hop.end.value(), edge.from,
                            model.tasks[edge.from].name + " → " + model.tasks[edge.to].name,
                            fmt::format(" ({})", leg_names[transfer.leg]), true, edge.to});
    }
  }
  return draw(gantt);
}

void add_schedule(Page& page, const Model& model, const Schedule& schedule, const ScheduleCheck& checked,
                  const std::string& title) {
  page.add(title, schedule_chart(model, schedule));
  if (checked.figures && checked.figures->table) {
    const TableRows chains = chain_rows(model, *checked.figures->table);
    const TableRows tasks = task_rows(model, schedule);
    page.add_table("Chains", chains.titles, chains.rows);
    page.add_table("What runs where", tasks.titles, tasks.rows);
  }
  Ranking ranking;
  for (std::size_t task = 0; task < checked.task_failure.size(); ++task)
    ranking.entries.emplace_back(model.tasks[task].name, checked.task_failure[task].value());
  page.add("What contributes most: the chance that all replicas of a task fail", draw(ranking));
}

std::string goal_text(const Model& model, const ScheduleResult& result) {
  if (!result.goal) return "none";
  if (result.goal_kind == GoalKind::failure_per_hour) return per_hour_text(*result.goal);
  return result.goal_kind == GoalKind::failure_rate ? with_unit(model, Rate(*result.goal)) + " of busy time"
                                                    : rounded(*result.goal);
}

/// The recomputed figures; where the checker has only bounds, the stated estimates.
ScheduleFigures figures_of(const ScheduleResult& result, const ScheduleCheck& checked) {
  ScheduleFigures figures = checked.figures.value();
  if (checked.bounds) {
    figures.failure_rate = result.figures.failure_rate;
    figures.failure_probability = result.figures.failure_probability;
  }
  return figures;
}

void sort_by_risk(Series& series) {
  std::sort(series.points.begin(), series.points.end(),
            [](const Point& a, const Point& b) { return a.x < b.x; });
}

Series bsh_curve(const Model& model, const ParetoResult& ours) {
  ParetoOptions options{.goal_kind = ours.runs.front().goal_kind,
                        .max_replicas = ours.runs.front().max_replicas,
                        .method = ScheduleMethod::bsh};
  for (const ParetoRun& run : ours.runs) {
    if (run.goal) options.goals.push_back(*run.goal);
  }
  Series series{"BSH, the published heuristic, with routers", {}, Series::Join::steps};
  for (const ParetoRun& run : pareto(model, options, Executor::cpu()).runs) {
    if (run.on_front)
      series.points.push_back({goal_figure(run.figures, options.goal_kind), run.figures.makespan.value()});
  }
  sort_by_risk(series);
  return series;
}

void add_curve(Page& page, const Model& model, const ParetoResult& result, const ParetoCheck& checked) {
  const GoalKind kind = result.runs.front().goal_kind;
  const bool searched = result.runs.front().method == ScheduleMethod::search;
  Series ours{searched ? "ninefold's search" : "BSH", {}, Series::Join::steps};
  std::size_t bars = 0;
  bool tables = false;
  for (std::size_t i = 0; i < result.runs.size(); ++i) {
    if (!result.runs[i].on_front || !checked.runs[i].figures) continue;
    const ScheduleFigures figures = figures_of(result.runs[i], checked.runs[i]);
    ours.points.push_back({goal_figure(figures, kind, checked.runs[i].faults),
                           figures.table ? 100 * figures.table->slack : figures.makespan.value(), i});
    tables = figures.table.has_value();
    bars += result.runs[i].schedule.replicas.size() + result.runs[i].schedule.transfers.size();
  }
  if (ours.points.empty()) return;
  sort_by_risk(ours);
  const std::size_t stride = bars / bar_budget + 1;
  for (std::size_t i = 0; i < ours.points.size(); ++i) {
    if (i % stride != 0) ours.points[i].choice.reset();
  }
  page.chosen = ours.points[ours.points.size() / 2 / stride * stride].choice;
  const auto risk_text = [&](double risk) {
    if (kind == GoalKind::failure_per_hour) return per_hour_text(risk);
    return kind == GoalKind::failure_rate ? with_unit(model, Rate(risk)) : rounded(risk);
  };
  const auto point_text = [&](const Point& point) {
    return (tables ? fmt::format("{:.1f}% slack", point.y) : with_unit(model, Time(point.y))) + " at " +
           risk_text(point.x);
  };
  page.figures = {{tables ? "Most slack" : "Shortest", point_text(ours.points.back())},
                  {"Most reliable", point_text(ours.points.front())},
                  {"Points on the front", std::to_string(ours.points.size())}};
  Plot plot{.x_title = kind == GoalKind::failure_rate       ? rate_title(model, "failure rate per busy time")
                       : kind == GoalKind::failure_per_hour ? "failures per hour of operation"
                                                            : "failure probability",
            .y_title = tables ? "slack (%)" : time_title(model, "makespan"),
            .log_x = true,
            .series = {ours},
            .chosen = page.chosen};
  // BSH knows none of these, and would be no fair yardstick.
  const ParetoRun& asked = result.runs.front();
  const bool plain = !tables && kind != GoalKind::failure_per_hour && !asked.tolerate &&
                     asked.placement.replicas.empty() && !has_constraints(model);
  if (searched && plain) plot.series.push_back(bsh_curve(model, result));
  page.add(stride == 1 ? "The curve: choose a point to see its schedule"
                       : fmt::format("The curve: one point in {} can be chosen to see its schedule", stride),
           draw(plot));
  for (const Point& point : ours.points) {
    if (!point.choice) continue;
    const std::size_t first = page.sections.size();
    add_schedule(page, model, result.runs[*point.choice].schedule, checked.runs[*point.choice],
                 "Schedule of " + point_text(point));
    for (std::size_t i = first; i < page.sections.size(); ++i) page.sections[i].choice = point.choice;
  }
}

}  // namespace
}  // namespace analyses::schedule

Report report(const Model& model, const ScheduleResult& result, const ReportOptions& options) {
  using namespace analyses::schedule;
  Page page = schedule_page(
      model, is_table(model, result.schedule) ? "Table over a hyperperiod" : "Replicated schedule",
      result.schedule);
  const ScheduleCheck checked = check(model, result);
  const std::string met =
      !result.goal && !result.tolerate ? "The schedule is valid."
      : checked.goal_status == GoalStatus::undecided
          ? "The schedule is valid. That it meets its goal rests on simulation, and is not proven."
          : "The schedule is valid, and meets its goal.";
  if (!judge(page, checked, result.shortfall, result.complete, met) || !checked.figures)
    return finish(page, options);
  add_caveats(page, model, {&result}, std::span(&checked, 1));
  const ScheduleFigures figures = figures_of(result, checked);
  page.figures = {{"Makespan", with_unit(model, figures.makespan)},
                  {"Goal", goal_text(model, result)},
                  {"Mean replicas", rounded(figures.mean_replicas)}};
  if (!std::isnan(figures.failure_rate.value())) {
    page.figures.insert(page.figures.begin() + 1,
                        {{checked.bounds ? "Rate per busy time, estimated" : "Rate per busy time",
                          with_unit(model, figures.failure_rate)},
                         {"Failure probability", rounded(figures.failure_probability.value())}});
  }
  if (figures.table) {
    page.figures.front() = {"Slack", slack_text(*figures.table)};
    page.figures.insert(page.figures.begin(), {"Hyperperiod", with_unit(model, figures.table->hyperperiod)});
  }
  if (checked.bounds)
    page.figures.emplace_back("Proven probability", rounded(checked.bounds->low.value()) + " to " +
                                                        rounded(checked.bounds->high.value()));
  analyses::add_figures(page, fault_lines(model, checked.faults.value()));
  if (result.tolerate) page.figures.emplace_back("To tolerate", faults_text(*result.tolerate));
  if (result.deadline) page.figures.emplace_back("Deadline", with_unit(model, *result.deadline));
  add_schedule(page, model, result.schedule, checked, "Processors and links: point at a task to follow it");
  return finish(page, options);
}

Report report(const Model& model, const ParetoResult& result, const ReportOptions& options) {
  using namespace analyses::schedule;
  if (result.runs.empty()) throw InputError("the curve has no runs");
  const Schedule& typical = std::ranges::max_element(result.runs, {}, &ParetoRun::feasible)->schedule;
  Page page = schedule_page(
      model, is_table(model, typical) ? "Slack against failure" : "Makespan against failure", typical);
  const ParetoCheck checked = check(model, result);
  const auto met = std::count_if(result.runs.begin(), result.runs.end(),
                                 [](const ParetoRun& run) { return run.feasible; });
  const std::optional<Shortfall> none_met =
      met > 0
          ? std::nullopt
          : std::optional(result.runs.back().shortfall.value_or(Shortfall{{}, 0, "no goal has a schedule"}));
  if (!judge(page, checked, none_met, result.complete,
             fmt::format("{} of {} goals are met, each by a valid schedule.", met, result.runs.size())))
    return finish(page, options);
  add_caveats(page, model, runs_of(result), checked.runs);
  add_curve(page, model, result, checked);
  std::vector<std::vector<Cell>> rows;
  for (std::size_t i = 0; i < result.runs.size(); ++i) {
    const ParetoRun& run = result.runs[i];
    rows.push_back({goal_text(model, run), run.feasible, run.on_front});
    if (!checked.runs[i].figures) continue;
    const ScheduleFigures figures = figures_of(run, checked.runs[i]);
    rows.back().insert(rows.back().end(), {figures.makespan, figures.failure_rate,
                                           figures.failure_probability, figures.mean_replicas});
    add_fault_cells(rows.back(), model, checked.runs[i].faults);
  }
  std::vector<std::string> titles{"goal",
                                  "met",
                                  "on the front",
                                  time_title(model, "makespan"),
                                  rate_title(model, "failure rate per busy time"),
                                  "failure probability",
                                  "mean replicas"};
  add_fault_titles(titles, model);
  page.add_table("All goals", titles, rows);
  return finish(page, options);
}

}  // namespace ninefold
