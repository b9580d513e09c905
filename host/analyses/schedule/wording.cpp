#include "host/analyses/schedule/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "host/analyses/fault_text.hpp"
#include "host/analyses/schedule/analysis.hpp"
#include "host/analyses/schedule/goal_figure.hpp"
#include "host/analyses/shortfall.hpp"
#include "host/model/job_table.hpp"
#include "host/model/parts.hpp"
#include "host/model/rates.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::analyses::schedule {
using namespace output;
namespace {

Table replica_table(const Model& model, const Schedule& schedule) {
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
  Table table{"task", time_title(model, "runs on, from and to")};
  const bool deadlines =
      std::ranges::any_of(model.tasks, [](const Task& task) { return task.deadline.has_value(); });
  if (deadlines) table.titles.emplace_back("deadline");
  for (const std::size_t task : order) {
    table.add({model.tasks[task].name, places[task]});
    if (deadlines) table.rows.back().emplace_back(model.tasks[task].deadline);
  }
  return table;
}

Table job_table(const Model& model, const Schedule& schedule) {
  const Rates rates(model);
  std::vector<std::string> hosts(model.tasks.size());
  std::vector<double> worst(hosts.size());
  for (const Replica& replica : schedule.replicas) {
    std::string& own = hosts.at(replica.task);
    if (replica.job == 0)
      own.append(own.empty() ? "" : ", ").append(model.processors.at(replica.processor).name);
    worst[replica.task] =
        std::max(worst[replica.task], replica.end.value() - rates.release(replica.task, replica.job));
  }
  Table made{"task", "runs on", time_title(model, "period"), "deadline", "ends within"};
  for (std::size_t task = 0; task < hosts.size(); ++task)
    made.rows.push_back(
        {model.tasks[task].name, hosts[task], rates.period[task], rates.deadline(task), worst[task]});
  return made;
}

double risk_of(const ScheduleResult& result) {
  return goal_figure(result.figures, result.goal_kind, result.faults);
}

/// Tells the designs of a curve apart.
std::array<double, 3> design_of(const ParetoRun& run) {
  return {run.figures.makespan.value(), run.figures.failure_probability.value(),
          run.figures.utilization.value()};
}

/// The place of the run that stands for this one's design in a table.
std::size_t listed_run(const ParetoResult& curve, const ParetoRun& run) {
  for (const std::size_t place : distinct_runs(curve, true)) {
    if (design_of(curve.runs[place]) == design_of(run)) return place;
  }
  return &run - curve.runs.data();
}

std::string length_text(const Model& model, const ScheduleResult& result) {
  const ScheduleFigures& figures = result.figures;
  if (figures.table)
    return fmt::format("This table meets all deadlines and latencies with {} slack.",
                       slack_text(*figures.table));
  const std::optional<Time> limit = result.deadline ? result.deadline : iteration_period(model);
  return fmt::format("This schedule ends after {}{}.", with_unit(model, figures.makespan),
                     limit ? fmt::format(", within the {} of {}", result.deadline ? "deadline" : "period",
                                         with_unit(model, *limit, 13))
                           : "");
}

/// A bare rate is per time unit of the model, which a user who thinks in hours must see at once.
std::string also_per_hour(const Model& model, const RateUnit& unit, Rate rate) {
  if (!unit.is_models() || model.time_unit.value_or(TimeUnit::h) == TimeUnit::h) return "";
  return fmt::format(" ({}/h)", rounded(convert_time(rate.value(), TimeUnit::h, model.time_unit.value())));
}

std::string margin_text(const Model& model, const ScheduleResult& result) {
  const double risk = risk_of(result);
  if (!result.goal || std::isnan(risk)) return "";
  const auto text = [&](double figure, int digits) {
    return risk_text(model, result.goal_kind, figure, result.goal, digits);
  };
  constexpr std::array<const char*, 3> subjects{"Its failure rate per busy time is",
                                                "Its failure probability per iteration is",
                                                "In operation it fails"};
  return fmt::format(
      "{} {}, which is {} the goal of {}.{}", subjects.at(static_cast<std::size_t>(result.goal_kind)),
      text(risk, 4), relative_to(risk, *result.goal),
      text(*result.goal, 12) + (result.goal_kind == GoalKind::failure_rate
                                    ? also_per_hour(model, RateUnit(model, result.goal), *result.goal)
                                    : ""),
      result.goal_status == GoalStatus::proven ? "" : " That rests on simulation, and is not proven.");
}

std::string tolerance_text(const Model& model, const FaultFigures& faults) {
  if (!faults.single_points.empty())
    return fmt::format("It is not fault-tolerant: one permanent fault of {} stops a safety-related task.",
                       names_text(model, faults.single_points, " or "));
  if (!(faults.tolerates > 0)) return "";
  return fmt::format("It survives {} that {} silent.",
                     faults.tolerates == 1 ? "any one part" : fmt::format("any {} parts", *faults.tolerates),
                     faults.tolerates == 1 ? "falls" : "fall");
}

/// The task whose deadline, or the chain whose latency, has the least to spare.
std::string tightest_in_table(const Model& model, const Schedule& schedule, const TableFigures& figures) {
  const Rates rates(model);
  std::pair<double, std::string> most;
  for (const Replica& replica : schedule.replicas) {
    const double used =
        (replica.end.value() - rates.release(replica.task, replica.job)) / rates.deadline(replica.task);
    if (used > most.first) most = {used, "the deadline of task " + quote(model.tasks[replica.task].name)};
  }
  for (std::size_t i = 0; i < std::min(figures.chains.size(), model.chains.size()); ++i) {
    const double used =
        figures.chains[i].latency.value() / model.chains[i].max_latency.value_or(INFINITY).value();
    if (used > most.first) most = {used, "the latency of chain " + quote(model.chains[i].name)};
  }
  return most.second.empty() ? "" : "The tightest is " + most.second + ".";
}

std::string limit_text(const Model& model, const ScheduleResult& result) {
  if (result.figures.table) return tightest_in_table(model, result.schedule, *result.figures.table);
  const std::string last =
      quote(model
                .tasks[std::ranges::max_element(result.schedule.replicas, {},
                                                [](const Replica& one) { return one.end.value(); })
                           ->task]
                .name);
  // Routers can cost time, and the bounds of a routed schedule say nothing of one without them.
  const char* kind = result.schedule.routers.empty() ? "schedule" : "schedule with routers";
  if (result.optimal) return fmt::format("Task {} ends last, and no {} can be shorter.", last, kind);
  if (result.deadline) return "It is the least likely to fail that was found by that deadline.";
  if (!(result.lower_bound > 0)) return fmt::format("Task {} ends last.", last);
  return fmt::format("Task {} ends last, and no {} can end before {}.", last, kind,
                     with_unit(model, result.lower_bound,
                               digits_between(result.lower_bound.value(), result.figures.makespan.value())));
}

std::string next_step(const ScheduleResult& result) {
  if (result.faults && !result.faults->single_points.empty() && !result.tolerate)
    return result.method == ScheduleMethod::bsh
               ? "--tolerate 1, without --method bsh, asks for no single point of failure."
               : "--tolerate 1 asks for a design without single points of failure.";
  const bool far =
      !result.deadline && !result.figures.table && result.figures.makespan > 1.1 * result.lower_bound.value();
  return far ? "a higher --effort may find a shorter one. -o report.html writes a report."
             : "add -o report.html for a report, or -o design.json to save the design.";
}

}  // namespace

Table chain_table(const Model& model, const TableFigures& figures) {
  Table made{"chain", time_title(model, "latency"), "allowed"};
  for (std::size_t i = 0; i < figures.chains.size(); ++i)
    made.rows.push_back({figures.chains[i].name, figures.chains[i].latency,
                         i < model.chains.size() ? model.chains[i].max_latency : std::nullopt});
  return made;
}

std::string slack_text(const TableFigures& figures) {
  return fmt::format("{:.1f}%", std::floor(1000 * figures.slack + 1e-6) / 10);
}

std::string point_text(const Model& model, const ParetoResult& curve, const ParetoRun& run) {
  const double risk = risk_of(run);
  return fmt::format(
      "{} at {}",
      run.figures.table ? slack_text(*run.figures.table) + " slack" : with_unit(model, run.figures.makespan),
      run.goal_kind == GoalKind::failure_rate ? rate_unit_of(model, curve).text(risk) + " of busy time"
                                              : risk_text(model, run.goal_kind, risk, {}));
}

Table task_table(const Model& model, const Schedule& schedule) {
  return is_table(model, schedule) ? job_table(model, schedule) : replica_table(model, schedule);
}

Headline headline_of(const Model& model, const ScheduleResult& result) {
  if (result.shortfall || result.schedule.replicas.empty())
    return analyses::headline_of(result.shortfall.value_or(Shortfall{.reason = "no schedule was found"}),
                                 result.complete
                                     ? "`ninefold pareto` shows which goals can be reached, and in what time."
                                     : "allow more time.");
  Headline headline{result.goal_status == GoalStatus::proven ? Lead::met : Lead::met_on_conditions,
                    length_text(model, result), next_step(result)};
  headline.add(margin_text(model, result));
  headline.add(result.faults ? tolerance_text(model, *result.faults)
                             : "It was not searched for single points of failure.");
  headline.add(limit_text(model, result));
  return headline;
}

std::string unmet_run_text(const Model& model, const ParetoRun& run) {
  const std::string goal = run.goal ? risk_text(model, run.goal_kind, *run.goal, run.goal) : "";
  const std::string reason = run.shortfall.value_or(Shortfall{}).reason;
  return reason.find(goal) == std::string::npos ? fmt::format("under the goal of {}, {}", goal, reason)
                                                : reason;
}

Headline headline_of(const Model& model, const ParetoResult& result) {
  std::vector<const ParetoRun*> front;
  const ParetoRun* loosest_unmet = nullptr;
  for (const ParetoRun& run : result.runs) {
    if (run.on_front) front.push_back(&run);
    if (!run.feasible && (loosest_unmet == nullptr || run.goal > loosest_unmet->goal)) loosest_unmet = &run;
  }
  if (front.empty() && loosest_unmet == nullptr) return {Lead::none, "The curve has no point."};
  if (front.empty())
    return analyses::headline_of(
        loosest_unmet->shortfall.value_or(Shortfall{.reason = "no goal has a schedule"}),
        result.complete ? "try looser goals." : "allow more time.");
  std::ranges::sort(front, std::greater{}, [](const ParetoRun* run) { return risk_of(*run); });
  const auto met = static_cast<std::size_t>(std::ranges::count(result.runs, true, &ParetoRun::feasible));
  Headline headline{
      Lead::none,
      fmt::format("{} of {} {} met, and the front has {}.", met, counted(result.runs.size(), "goal"),
                  met == 1 ? "is" : "are", counted(front.size(), "design")),
      "-o curve.html draws the curve. To analyse one design, save with -o curve.json, and give its --run to "
      "`ninefold safety`."};
  const auto ample = std::find_if(front.begin() + 1, front.end(),
                                  [&](const ParetoRun* run) { return is_beyond_need(model, *run); });
  const bool goes_on = result.runs.size() > most_typed_goals && front.end() - ample > 2;
  headline.add(front.size() == 1
                   ? fmt::format("It has {}.", point_text(model, result, *front[0]))
                   : fmt::format("They range from {} to {}{}.", point_text(model, result, *front[0]),
                                 point_text(model, result, goes_on ? **ample : *front.back()),
                                 goes_on ? ", and beyond" : ""));
  const auto tolerant = std::ranges::find_if(
      front, [](const ParetoRun* run) { return run->faults && run->faults->single_points.empty(); });
  headline.add(tolerant == front.end()
                   ? "None is shown to be free of single points of failure; --tolerate 1 asks for that."
                   : fmt::format("The first of them without a single point of failure is run {}, with {}.",
                                 listed_run(result, **tolerant) + 1, point_text(model, result, **tolerant)));
  if (loosest_unmet != nullptr && loosest_unmet->shortfall)
    headline.add(sentence(unmet_run_text(model, *loosest_unmet)));
  return headline;
}

bool needs_iteration_figures(const ScheduleResult& result) {
  return !result.faults || !result.faults->per_hour ||
         (result.goal && result.goal_kind != GoalKind::failure_per_hour);
}

Facts facts_of(const Model& model, const ScheduleResult& result, bool of_iteration, bool full) {
  const ScheduleFigures& figures = result.figures;
  Facts facts{{"makespan", with_unit(model, figures.makespan)}};
  if (figures.table)
    facts = {{"hyperperiod", with_unit(model, figures.table->hyperperiod)},
             {"slack", slack_text(*figures.table)}};
  const bool by_rate = result.goal_kind == GoalKind::failure_rate;
  if (result.goal)
    facts.emplace_back("goal", "at most " +
                                   risk_text(model, result.goal_kind, *result.goal, result.goal, 12) +
                                   (by_rate                                             ? " of busy time"
                                    : result.goal_kind == GoalKind::failure_probability ? " per iteration"
                                                                                        : ""));
  if (result.deadline) facts.emplace_back("deadline", with_unit(model, *result.deadline, 13));
  if (result.faults) std::ranges::move(fault_lines(model, *result.faults, full), std::back_inserter(facts));
  if (of_iteration && !std::isnan(figures.failure_probability.value())) {
    const RateUnit unit(model, by_rate ? result.goal : std::nullopt);
    facts.emplace_back(
        "failure rate",
        unit.text(figures.failure_rate) + also_per_hour(model, unit, figures.failure_rate) + " of busy time");
    facts.emplace_back("failure probability", rounded(figures.failure_probability.value()) +
                                                  (figures.table ? " per hyperperiod" : " per iteration"));
  }
  if (const auto& interval = result.estimate_interval;
      interval && interval->high > interval->low.value() * (1 + 1e-6)) {
    facts.emplace_back(result.goal_status == GoalStatus::proven && !result.routed_makespan
                           ? "proven within"
                           : "estimated, 95% within",
                       rounded(interval->low.value()) + " to " + rounded(interval->high.value()));
  }
  if (const std::optional<Time> routed = result.routed_makespan) {
    const double makespan = figures.makespan.value();
    facts.emplace_back("makespan with routers",
                       fmt::format("{} ({:+.2f}%)", with_unit(model, *routed),
                                   makespan > 0 ? 100 * (routed->value() - makespan) / makespan : 0));
  }
  facts.emplace_back("replicas of a task", rounded(figures.mean_replicas, 3) + " on average");
  if (full)
    facts.emplace_back("busy time", with_unit(model, figures.utilization) + " on all processors and links");
  return facts;
}

bool is_beyond_need(const Model& model, const ParetoRun& run) {
  if (!model.time_unit || run.goal_kind == GoalKind::failure_probability) return false;
  const double risk = risk_of(run);
  return (run.goal_kind == GoalKind::failure_rate ? convert_time(risk, TimeUnit::h, *model.time_unit)
                                                  : risk) < 1e-15;
}

std::vector<std::size_t> distinct_runs(const ParetoResult& curve, bool all_met) {
  std::vector<std::size_t> places;
  std::map<std::array<double, 3>, std::size_t> seen;
  for (std::size_t i = 0; i < curve.runs.size(); ++i) {
    const ParetoRun& run = curve.runs[i];
    if (!(all_met ? run.feasible : run.on_front)) continue;
    const auto [known, added] = seen.try_emplace(design_of(run), places.size());
    if (added) places.push_back(i);
    // Typed goals want the tightest that a design meets. A longer curve lists the runs of its front.
    const ParetoRun& held = curve.runs[places[known->second]];
    const bool by_front = curve.runs.size() > most_typed_goals && run.on_front != held.on_front;
    if (by_front ? run.on_front : run.goal < held.goal) places[known->second] = i;
  }
  std::ranges::stable_sort(places, std::greater{}, [&](std::size_t i) { return curve.runs[i].goal; });
  return places;
}

RateUnit rate_unit_of(const Model& model, const ParetoResult& curve) {
  const RateUnit of_goals(model, curve.runs.front().goal);
  return of_goals.is_models() && curve.runs.size() > most_typed_goals ? RateUnit(model) : of_goals;
}

Table run_table(const Model& model, const ParetoResult& curve, const std::vector<std::size_t>& runs,
                bool with_goals, bool full) {
  const GoalKind kind = curve.runs.front().goal_kind;
  const RateUnit unit = rate_unit_of(model, curve);
  const bool tables =
      std::ranges::any_of(curve.runs, [](const ParetoRun& run) { return run.figures.table.has_value(); });
  const bool hourly = model.time_unit && has_cycle_time(model);
  const bool by_rate = kind == GoalKind::failure_rate;
  std::set<std::array<double, 3>> front;
  for (const ParetoRun& run : curve.runs) {
    if (run.on_front) front.insert(design_of(run));
  }
  Table table;
  for (const std::size_t place : runs) {
    const ParetoRun& run = curve.runs[place];
    const bool found = !run.schedule.replicas.empty();
    std::vector<Cell>& row = table.rows.emplace_back();
    const auto column = [&](bool wanted, std::string title, const Cell& cell, bool of_design = true) {
      if (!wanted) return;
      if (table.rows.size() == 1) table.titles.push_back(std::move(title));
      row.push_back(found || !of_design ? cell : Cell());
    };
    const Cell per_hour = run.faults && run.faults->per_hour ? Cell(run.faults->per_hour->total) : Cell();
    column(true, "run", place + 1, false);
    column(with_goals,
           by_rate                              ? unit.title("goal")
           : kind == GoalKind::failure_per_hour ? "goal (/h)"
                                                : "goal",
           by_rate && run.goal ? Cell(unit(*run.goal)) : Cell(run.goal), false);
    column(full, "met", run.feasible, false);
    column(!tables, time_title(model, "makespan"), run.figures.makespan);
    column(tables, "slack", run.figures.table ? Cell(slack_text(*run.figures.table)) : Cell());
    column(full || by_rate, unit.title("rate per busy time"), unit(run.figures.failure_rate));
    column(full || kind == GoalKind::failure_probability, "failure probability",
           run.figures.failure_probability);
    column(hourly,
           hourly && require_permanent_rates(model) ? "failures per hour" : "transient failures per hour",
           per_hour);
    column(hourly && kind == GoalKind::failure_per_hour, "FIT",
           per_hour.type == Cell::Type::real ? Cell(1e9 * per_hour.real) : Cell());
    column(true, "single points", run.faults ? Cell(run.faults->single_points.size()) : Cell());
    column(true, "mean replicas", without_noise(run.figures.mean_replicas, 3));
    column(full && !tables, time_title(model, "lower bound"), run.lower_bound);
    column(full, "its design is on the front", front.contains(design_of(run)));
  }
  return table;
}

}  // namespace ninefold::analyses::schedule
