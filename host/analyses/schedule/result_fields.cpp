#include "host/analyses/fault_fields.hpp"
#include "host/analyses/schedule/analysis.hpp"

namespace ninefold {
namespace analyses::schedule {
namespace {

using enum Presence;

/// All null if there are none.
void figure_fields(Fields& row, ScheduleFigures* known) {
  ScheduleFigures none{NAN, NAN, NAN, NAN, NAN};
  ScheduleFigures& figures = known != nullptr ? *known : none;
  row(makespan_field, figures.makespan);
  row({"failure_rate", types::stated_rate, "The hazard of an iteration over the busy time of all hardware",
       figure},
      figures.failure_rate);
  row(failure_field, figures.failure_probability);
  row({"utilization", types::stated_time, "The total duration of all replicas and hops", figure},
      figures.utilization);
  row({"mean_replicas", types::stated_number, "Of a task", figure}, figures.mean_replicas);
  if (!row.shows(figures.table.has_value())) return;
  TableFigures table = figures.table.value_or(TableFigures{NAN, NAN});
  const Presence in_a_table = row.writing() ? figure : optional;
  row({"hyperperiod", types::stated_time, "Of a table: the time after which it repeats", in_a_table},
      table.hyperperiod);
  row({"slack", types::stated_number,
       "Of a table: the least share that is left of any deadline or max_latency", in_a_table},
      table.slack);
  row.list(
      {"chains", types::lines, "Of a table, in the model's order", row.writing() ? always : optional},
      table.chains, [](Fields& item, ChainLatency& chain) {
        item({"name", types::text, "Of the chain", required}, chain.name);
        item({"latency", types::stated_time, "Its worst reaction time, whichever replicas survive", figure},
             chain.latency);
      });
  if (row.reading() &&
      !(std::isnan(table.hyperperiod.value()) && std::isnan(table.slack) && table.chains.empty()))
    figures.table = table;
}

void bound_fields(Fields& row, std::string_view low, std::string_view high, std::string_view help,
                  std::optional<ProbabilityBounds>& bounds) {
  if (!row.shows(bounds.has_value())) return;
  ProbabilityBounds stated = bounds.value_or(ProbabilityBounds{});
  row({low, types::stated_number, help, figure}, stated.low);
  row({high, types::stated_number, help, figure}, stated.high);
  if (row.reading() && !std::isnan(stated.low.value())) bounds = stated;
}

constexpr Field goal_status_field{"goal_status", types::choice(goal_status_names), "How sure the goal is",
                                  always};

void run_fields(Fields& row, ScheduleResult& result, bool* on_front, EdgeFields& edge_fields) {
  row({"goal", types::amount, "The most that the figure of goal_kind may be", always}, result.goal);
  row({"goal_kind", types::choice(goal_kind_names), "The figure that the goal limits", always},
      result.goal_kind);
  row(deadline_field, result.deadline);
  row({"tolerate", types::integer(0, limits::replicas - 1),
       "No set of this many permanent faults may be fatal"},
      result.tolerate);
  row.list({"placement", types::lines, "The rows of the placement that was given"}, result.placement.replicas,
           [](Fields& item, PlacedReplica& placed) {
             item({"task", types::task, "What runs", required}, placed.task);
             item({"processor", types::processor, "Where it runs", required}, placed.processor);
             item({"lane", types::text, "It listens only to its own"}, placed.lane);
           });
  row({"method", types::choice(schedule_method_names), "What found the schedule", always}, result.method);
  row({"max_replicas", types::integer(1, limits::replicas), "The most that a task may have", always},
      result.max_replicas);
  if (row.shows(result.method == ScheduleMethod::search)) {
    row({"effort", types::positive, "Of the search", always}, result.effort);
    row({"seed", types::seed, "Of the search", always}, result.seed);
  }
  row(feasible_field, result.feasible, true);
  // A run that was cut out of a curve is a schedule too.
  bool unused = false;
  if (row.shows(on_front != nullptr))
    row({"on_front", types::flag, "In a curve: no other run is as good in both figures", always},
        on_front != nullptr ? *on_front : unused);
  row(complete_field, result.complete);
  shortfall_fields(row, result.shortfall);
  const bool known = row.shows(!result.schedule.replicas.empty());
  figure_fields(row, known ? &result.figures : nullptr);
  fault_fields(row, result.faults);
  row({"routed_makespan", types::time, "Of a schedule without routers: the makespan found with them"},
      result.routed_makespan);
  if (row.shows(result.routed_makespan.has_value())) row(goal_status_field, result.goal_status);
  bound_fields(row, "estimate_low", "estimate_high",
               "Of the 95% interval or the proven bounds, if the figures are not exact",
               result.estimate_interval);
  Time unknown = NAN;
  row({"lower_bound", types::stated_time, "No schedule that meets the goal ends earlier", figure},
      known ? result.lower_bound : unknown);
  row({"optimal", types::flag, "Whether it is proven that no schedule that meets the goal is shorter",
       always},
      result.optimal);
  part_fields(row, result.schedule, row.reading() && !result.feasible ? always : required, edge_fields);
}

void checked_fields(Fields& row, ScheduleCheck& checked) {
  figure_fields(row, checked.figures ? &*checked.figures : nullptr);
  fault_fields(row, checked.faults);
  if (row.shows(checked.goal_status.has_value())) row(goal_status_field, checked.goal_status);
  bound_fields(row, "failure_probability_low", "failure_probability_high",
               "Proven, if the exact figure is not tractable", checked.bounds);
  std::string_view note = checked.bounds ? intractable_note : "";
  row({"note", types::text, "Why there are bounds"}, note);
}

}  // namespace

void schedule_fields(Fields& row, ScheduleResult& result) {
  EdgeFields edge_fields;
  header_fields(row, "schedule", result.ignored);
  run_fields(row, result, nullptr, edge_fields);
}

void pareto_fields(Fields& row, ParetoResult& result) {
  EdgeFields edge_fields;
  header_fields(row, "pareto", result.ignored);
  row(complete_field, result.complete);
  row.list({"runs", types::blocks, "One a goal, in the order given", required}, result.runs,
           [&](Fields& item, ParetoRun& run) {
             if (!item.writing()) header_fields(item, "schedule", run.ignored);
             run_fields(item, run, &run.on_front, edge_fields);
           });
}

void schedule_check_fields(Fields& row, ScheduleCheck& checked) {
  verdict_fields(row, checked, checked.ignored);
  checked_fields(row, checked);
}

void pareto_check_fields(Fields& row, ParetoCheck& checked) {
  verdict_fields(row, checked, checked.ignored);
  row.list({"runs", types::lines, "The check of each run", required}, checked.runs,
           [](Fields& item, ScheduleCheck& run) {
             bool valid = run.valid();
             item({"valid", types::flag, "Whether this run has no violation", required}, valid);
             checked_fields(item, run);
           });
}

ScheduleResult saved_schedule(const formats::ResultFile& file) {
  ScheduleResult result = file.read("schedule", schedule_fields);
  result.ignored = ignored_keys(file.model(), result.method);
  return result;
}

ParetoResult saved_curve(const formats::ResultFile& file) {
  ParetoResult result = file.read("pareto", pareto_fields);
  result.ignored =
      ignored_keys(file.model(), result.runs.empty() ? ScheduleMethod::search : result.runs[0].method);
  return result;
}

}  // namespace analyses::schedule

ScheduleResult read_schedule(const std::filesystem::path& path, const Model& model) {
  return analyses::schedule::saved_schedule({path, model});
}

ParetoResult read_pareto(const std::filesystem::path& path, const Model& model) {
  return analyses::schedule::saved_curve({path, model});
}

}  // namespace ninefold
