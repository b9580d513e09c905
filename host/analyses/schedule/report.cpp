#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "host/analyses/fault_text.hpp"
#include "host/analyses/report_parts.hpp"
#include "host/analyses/schedule/analysis.hpp"
#include "host/analyses/schedule/caveats.hpp"
#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/inputs.hpp"
#include "host/analyses/schedule/wording.hpp"
#include "host/model/job_table.hpp"
#include "host/model/parts.hpp"
#include "host/model/transmissions.hpp"
#include "ninefold/safety.hpp"

namespace ninefold {

namespace analyses::schedule {
using namespace output;
namespace {

/// More than this in one file, and a browser crawls.
constexpr std::size_t bar_budget = 150'000;

Page schedule_page(const Model& model, std::string_view subject, const Schedule& schedule) {
  Page page = page_for(
      model, subject, ignored_keys(model, schedule),
      {model.common_causes.empty() ? "Faults are independent, and strike at the constant rates of the model. "
                                     "It names no common cause."
                                   : "Faults strike at the constant rates of the model, and are independent "
                                     "but for its common causes.",
       "Processors and links fall silent on a fault, unless their coverage is below 1. There is no voting.",
       "WCETs and transfer times are never exceeded."});
  if (!schedule.routers.empty())
    page.assumptions.emplace_back(
        "A router, where the copies of an edge's data meet, takes no time and fails only with its "
        "processor.");
  if (is_table(model, schedule)) {
    page.assumptions.emplace_back(
        "The table repeats after the hyperperiod, on clocks that agree. A stale value counts as lost, and a "
        "loss is followed back through one hyperperiod.");
  }
  return page;
}

/// A valid result with the figures of its check, since a saved one need not state them. Where the checker
/// has only bounds, the stated estimates stay.
void take_figures(ScheduleResult& result, const ScheduleCheck& checked) {
  if (!checked.figures) return;
  const ScheduleFigures stated = std::exchange(result.figures, *checked.figures);
  if (checked.bounds) {
    result.figures.failure_rate = stated.failure_rate;
    result.figures.failure_probability = stated.failure_probability;
  }
  result.faults = checked.faults;
  if (checked.goal_status == GoalStatus::undecided) result.goal_status = GoalStatus::estimated;
}

void add_basis(Page& page, const Model& model, const std::vector<const ScheduleResult*>& results) {
  const std::vector<std::string> caveats = caveats_on(model, results, false);
  for (const std::string& caveat : caveats) page.verdict.append(" ").append(sentence(caveat));
  page.has_reservations = !caveats.empty();
  if (std::ranges::any_of(results, [](const ScheduleResult* one) { return needs_iteration_figures(*one); }) ||
      results.size() > 1)
    page.assumptions.push_back(iteration_note(std::ranges::any_of(
        results, [](const ScheduleResult* one) { return one->figures.table.has_value(); })));
  const ScheduleResult& first = *results.front();
  if (std::ranges::any_of(results,
                          [](const ScheduleResult* one) { return one->faults && one->faults->per_hour; })) {
    page.assumptions.push_back(
        fmt::format("The failures per hour are random hardware faults of processors, links and common "
                    "causes{}. They are no PMHF or certification figure.",
                    model.mission_time ? ", if every dead part is found and repaired within " +
                                             long_time_text(model, *model.mission_time)
                                       : ""));
  }
  page.settings =
      fmt::format("--method {} --max-replicas {} --effort {} --seed {}", schedule_method_names[first.method],
                  first.max_replicas, first.effort, first.seed);
  if (first.tolerate) page.settings += fmt::format(" --tolerate {}", *first.tolerate);
  if (first.deadline) page.settings += fmt::format(" --deadline {}", first.deadline->value());
  constexpr std::array<const char*, 3> goal_flags{"rate", "probability", "per-hour"};
  if (first.goal && results.size() == 1)
    page.settings += fmt::format(" --max-failure-{} {}",
                                 goal_flags.at(static_cast<std::size_t>(first.goal_kind)), *first.goal);
  if (!first.tolerate && first.goal_kind != GoalKind::failure_per_hour && !first.figures.table &&
      !first.schedule.replicas.empty() && is_direct(model, first.schedule))
    page.settings += " --no-routing";
  if (!first.placement.replicas.empty()) page.settings += ", and a placement";
}

/// Where the failures per hour come from, for a schedule on which that is quick to tell.
void add_cut_sets(Page& page, const Model& model, const ScheduleResult& result) {
  if (!result.faults || !result.faults->per_hour || result.schedule.replicas.size() > 3000) return;
  const SafetyResult found = ninefold::safety(model, result.schedule, {.order = 2}, Executor::cpu());
  Ranking parts;
  for (const PartImportance& each : found.parts)
    parts.entries.emplace_back(part_name(model, each.part), each.importance.value_or(0));
  page.add("The share of the failures per hour that goes if a part never fails", draw(parts));
  Table sets{"parts", "share of these sets"};
  for (const CutSet& set : found.cut_sets)
    sets.add({names_text(model, set.members), set.share ? Cell(percent(*set.share)) : Cell()});
  page.add("The single parts and the pairs whose death is fatal; the command safety says more",
           std::move(sets));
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
  if (checked.figures && checked.figures->table)
    page.add("Chains", chain_table(model, *checked.figures->table));
  page.add("What runs where", task_table(model, schedule));
  Ranking ranking;
  const std::vector<bool> related = safety_related_tasks(model, Graph(model));
  for (std::size_t task = 0; task < checked.task_failure.size(); ++task) {
    if (related[task])
      ranking.entries.emplace_back(model.tasks[task].name, checked.task_failure[task].value());
  }
  page.add("The chance that transient faults spoil all replicas of a safety-related task, in one iteration",
           draw(ranking));
}

void sort_by_risk(Series& series) {
  std::sort(series.points.begin(), series.points.end(),
            [](const Point& a, const Point& b) { return a.x < b.x; });
}

Series bsh_curve(const Model& model, const ParetoResult& ours, FunctionRef<double(double)> shown) {
  ParetoOptions options{.goal_kind = ours.runs.front().goal_kind,
                        .max_replicas = ours.runs.front().max_replicas,
                        .method = ScheduleMethod::bsh};
  for (const ParetoRun& run : ours.runs) {
    if (run.goal) options.goals.push_back(*run.goal);
  }
  Series series{"BSH, the published heuristic, with routers", {}, Series::Join::steps};
  for (const ParetoRun& run : pareto(model, options, Executor::cpu()).runs) {
    if (run.on_front)
      series.points.push_back(
          {shown(goal_figure(run.figures, options.goal_kind)), run.figures.makespan.value()});
  }
  sort_by_risk(series);
  return series;
}

void add_curve(Page& page, const Model& model, const ParetoResult& result, const ParetoCheck& checked) {
  const GoalKind kind = result.runs.front().goal_kind;
  const bool searched = result.runs.front().method == ScheduleMethod::search;
  Series ours{searched ? "ninefold's search" : "BSH", {}, Series::Join::steps};
  const RateUnit unit = rate_unit_of(model, result);
  const auto shown = [&](double risk) { return kind == GoalKind::failure_rate ? unit(risk) : risk; };
  std::size_t bars = 0;
  bool tables = false;
  for (std::size_t i = 0; i < result.runs.size(); ++i) {
    if (!result.runs[i].on_front || !checked.runs[i].figures) continue;
    const ScheduleFigures& figures = result.runs[i].figures;
    ours.points.push_back({shown(goal_figure(figures, kind, checked.runs[i].faults)),
                           figures.table ? 100 * figures.table->slack : figures.makespan.value(), i});
    tables = figures.table.has_value();
    bars += result.runs[i].schedule.replicas.size() + result.runs[i].schedule.transfers.size();
  }
  if (ours.points.empty()) return;
  sort_by_risk(ours);
  const std::size_t tightest = ours.points.front().choice.value_or(0);
  const std::size_t loosest = ours.points.back().choice.value_or(0);
  const std::size_t stride = bars / bar_budget + 1;
  for (std::size_t i = 0; i < ours.points.size(); ++i) {
    if (i % stride != 0) ours.points[i].choice.reset();
  }
  page.chosen = ours.points[ours.points.size() / 2 / stride * stride].choice;
  page.figures = {{tables ? "Most slack" : "Shortest", point_text(model, result, result.runs[loosest])},
                  {"Most reliable", point_text(model, result, result.runs[tightest])},
                  {"Points on the front", std::to_string(ours.points.size())}};
  Plot plot{.x_title = kind == GoalKind::failure_rate       ? unit.title("failure rate per busy time")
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
  if (searched && plain) plot.series.push_back(bsh_curve(model, result, shown));
  page.add(stride == 1 ? "The curve: choose a point to see its schedule"
                       : fmt::format("The curve: one point in {} can be chosen to see its schedule", stride),
           draw(plot));
  for (const Point& point : ours.points) {
    if (!point.choice) continue;
    const std::size_t first = page.sections.size();
    add_schedule(page, model, result.runs[*point.choice].schedule, checked.runs[*point.choice],
                 "Schedule of " + point_text(model, result, result.runs[*point.choice]));
    Table faults{"figure", "of this design"};
    for (const auto& [title, value] : fault_lines(model, checked.runs[*point.choice].faults.value()))
      faults.add({title, value});
    page.sections.insert(page.sections.begin() + static_cast<std::ptrdiff_t>(first) + 1,
                         {"Its faults", {}, std::move(faults)});
    for (std::size_t i = first; i < page.sections.size(); ++i) page.sections[i].choice = point.choice;
  }
}

}  // namespace
}  // namespace analyses::schedule

Report report(const Model& model, const ScheduleResult& result, const ReportOptions& options) {
  using namespace analyses;
  using namespace analyses::schedule;
  Page page = schedule_page(
      model, is_table(model, result.schedule) ? "Table over a hyperperiod" : "Replicated schedule",
      result.schedule);
  const ScheduleCheck checked = check(model, result);
  if (!judge(page, checked, result.shortfall, result.complete, "") || !checked.figures)
    return finish(std::move(page), model, options);
  ScheduleResult verified = result;
  take_figures(verified, checked);
  if (!result.shortfall) page.verdict.insert(0, verdict_text(headline_of(model, verified)));
  add_basis(page, model, {&verified});
  page.has_reservations |= !warnings_on(model, {&verified}).empty();
  add_figures(page, facts_of(model, verified, needs_iteration_figures(verified), false));
  if (checked.bounds)
    page.figures.emplace_back("Proven probability", rounded(checked.bounds->low.value()) + " to " +
                                                        rounded(checked.bounds->high.value()));
  add_gauge(page, checked.faults,
            result.goal_kind == GoalKind::failure_per_hour ? result.goal : std::nullopt);
  add_schedule(page, model, result.schedule, checked, "Processors and links: point at a task to follow it");
  add_platform(page, model, checked.faults ? &*checked.faults : nullptr);
  add_cut_sets(page, model, verified);
  return finish(std::move(page), model, options);
}

Report report(const Model& model, const ParetoResult& result, const ReportOptions& options) {
  using namespace analyses;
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
  if (!judge(page, checked, none_met, result.complete, "")) return finish(std::move(page), model, options);
  ParetoResult verified = result;
  for (std::size_t i = 0; i < result.runs.size(); ++i) take_figures(verified.runs[i], checked.runs[i]);
  if (!none_met) page.verdict.insert(0, verdict_text(headline_of(model, verified)));
  add_basis(page, model, runs_of(verified));
  // The verdict speaks of the designs on the front, and of the goals that are not met.
  page.has_reservations |= std::ranges::any_of(verified.runs, [&](const ParetoRun& run) {
    return !run.feasible || (run.on_front && !warnings_on(model, {&run}).empty());
  });
  add_curve(page, model, verified, checked);
  std::vector<std::size_t> rows = distinct_runs(verified, true);
  for (std::size_t i = 0; i < result.runs.size(); ++i) {
    if (!result.runs[i].feasible) rows.push_back(i);
  }
  page.add("Each design once, and the goals that are not met", run_table(model, verified, rows, true, true));
  return finish(std::move(page), model, options);
}

}  // namespace ninefold
