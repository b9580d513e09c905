#include "host/analyses/periodic/analysis.hpp"
#include "host/core/spellings.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold::analyses::periodic {
namespace {

using enum Presence;

constexpr auto exposure_sources = names_of<bool>("bound", "schedule");

constexpr ValueType in_lines(ValueType type) {
  type.levels_in_lines = 1;
  return type;
}

void outcome_fields(Fields& row, PeriodicVerdict& verdict) {
  row({"schedulable", types::flag, "Every deadline is shown to be met", required}, verdict.schedulable);
  row({"meets_requirements", types::flag, "Every task's failure requirement is met", required},
      verdict.meets_requirements);
  row({"release", types::choice(release_names), "The widest pattern for which that was shown", required},
      verdict.release);
  row({"recovery", types::choice(recovery_names), "How recoveries are counted and given time", required},
      verdict.recovery);
  row.values({"utilizations", types::amount, "Of the busiest processor, with recoveries, by mode", required},
             verdict.utilizations);
  row({"failure_per_hour", types::probability, "Of any task", always}, verdict.failure_per_hour);
  row({"undecided", types::flag, "It is not schedulable only because the analysis could not tell"},
      verdict.undecided);
  row({"virtual_deadlines", types::flag, "The scheduler must be EDF-VD"}, verdict.virtual_deadlines);
}

void slice_fields(Fields& row, Window& window) {
  row(task_field, window.task);
  if (row.shows(!row.model().processors.empty()))
    row({"processor", types::processor, "Where it runs", always}, window.processor);
  row(start_field, window.start);
  row(end_field, window.end);
}

void task_fields(Fields& row, PeriodicTask& task) {
  row(task_field, task.task);
  row({"response_time", types::time, "With the recoveries in force; null if no bound was found", figure},
      task.response_time);
  row({"fault_free_response_time", types::time, "Without any fault", figure}, task.fault_free_response_time);
  row({"deadline", types::time, "Counted from its release", required}, task.deadline);
  row({"meets_deadline", types::flag, "With the recoveries in force", required}, task.meets_deadline);
  row({"exposure", types::amount, "The longest span of a job, over the period", required}, task.exposure);
  row({"exposure_bound", types::amount, "A bound on that which always holds", required}, task.exposure_bound);
  row({"job_failure_probability", types::probability, "Without fault tolerance", always},
      task.job_failure_probability);
  row({"failure_per_hour", types::probability, "Without fault tolerance", always}, task.failure_per_hour);
  row({"failure_per_hour_bound", types::probability, "The same at exposure_bound", always},
      task.failure_per_hour_bound);
  row({"reexecutions", types::count, "The least that meet the requirement by the hourly figure", always},
      task.reexecutions);
  row({"reexecutions_per_job", types::count, "The same by the figure of one job", always},
      task.reexecutions_per_job);
  row({"fault_tolerance", types::choice(tolerance_names), "What is in force", required}, task.tolerance);
  row({"count", types::count, "Its retries, spares, alternates or copies", required}, task.count);
  row({"checkpoints", types::count, "In one job", required}, task.checkpoints);
  row({"residual_failure_per_hour", types::probability, "With fault tolerance; held against the requirement",
       always},
      task.residual_failure_per_hour);
  row({"dropped_per_hour", types::probability, "That it is dropped for a more critical task", required},
      task.dropped_per_hour);
  std::optional<Probability> allowed =
      row.writing() ? row.model().tasks[task.task].max_failure_per_hour : std::nullopt;
  row({"max_failure_per_hour", types::probability, "Its requirement", always}, allowed);
  row({"meets_requirement", types::flag, "True if it has none", required}, task.meets_requirement);
  row({"virtual_deadline", types::time, "Under EDF-VD: what orders its jobs until tasks are dropped", always},
      task.virtual_deadline);
  row({"undecided", types::flag, "The analysis could not tell whether it meets its deadline", always},
      task.undecided);
  row({"processor", types::processor, "Where the partition puts it"}, task.processor);
}

void chain_fields(Fields& row, PeriodicChain& chain) {
  row({"name", types::text, "Of the chain", required}, chain.name);
  row({"latency", types::time, "Its worst reaction time, or a bound on it; null if there is none", figure},
      chain.latency);
  row({"exact", types::flag, "It is no mere bound", required}, chain.exact);
  row({"meets_latency", types::flag, "True if it has no max_latency", required}, chain.meets_latency);
  row({"largest_task", types::task, "The task that adds most to it", required}, chain.largest_task);
  row({"largest_part", types::time, "What that adds, with the wait for its job", figure}, chain.largest_part);
}

void partition_fields(Fields& row, Partition& partition) {
  row({"slack", types::stated_number, "The least share that is left of any deadline or max_latency", figure},
      partition.slack);
  row({"optimal", types::flag, "Every assignment was tried", required}, partition.optimal);
  row({"keeps_groups", types::flag, "The keys apart and together hold", required}, partition.keeps_groups);
}

void conditional_field(Fields& row, bool conditional) {
  row({"conditional", types::flag, "The verdict rests on something that the model lacks", always},
      conditional);
}

}  // namespace

std::string tasks_csv(const Model& model, const PeriodicResult& result) {
  const bool conditional = !conditions_of(result).empty();
  const auto line = [&](bool names, const PeriodicTask& task) {
    return output::csv_fields(model, names, [&](Fields& row) {
      visit_rows(row, task, task_fields);
      conditional_field(row, conditional);
    });
  };
  std::string text = line(true, result.tasks.empty() ? PeriodicTask{} : result.tasks.front());
  for (const PeriodicTask& task : result.tasks) text += line(false, task);
  return text;
}

void result_fields(Fields& row, PeriodicResult& result) {
  header_fields(row, "periodic", result.ignored);
  int scheduler = scheduler_of(result);
  row({"scheduler", types::choice(verdict_scheduler_names), "What the verdict is for", required}, scheduler);
  row({"non_preemptive", types::flag, "A job that has started runs to its end", required},
      result.non_preemptive);
  outcome_fields(row, result);
  std::vector<std::string> conditions = conditions_of(result);
  conditional_field(row, !conditions.empty());
  row.values({"conditions", in_lines(types::text), "The verdict holds only if all of these do", always},
             conditions);
  row(complete_field, result.complete);
  row({"reason", types::text, "Why the verdict is negative"}, result.reason);
  row({"fault_free_schedulable", types::flag, "Without any fault", required}, result.fault_free_schedulable);
  row({"fault_free_utilization", types::amount, "Of the busiest processor", required},
      result.fault_free_utilization);
  row({"exposure_from", types::choice(exposure_sources), "Where the exposures come from", required},
      result.exposure_from_schedule);
  row.values({"notes", in_lines(types::text), "What the verdict rests on", required}, result.notes);
  row.list({"tasks", types::lines, "In the model's order", required}, result.tasks, task_fields);
  row.list({"chains", types::lines, "In the model's order", always}, result.chains, chain_fields);
  row({"meets_latencies", types::flag, "Every chain's max_latency is met", always}, result.meets_latencies);
  row.group({"partition", types::one_line, "If one was asked for"}, result.partition, partition_fields);
  row.list({"alternatives", types::lines, "Each way to recover that applies", required}, result.alternatives,
           outcome_fields);
  row({"operating_point", types::operating_point, "The one that the rest is for"}, result.operating_point);
  std::size_t next = 0;
  row.list({"operating_points", types::lines, "The verdict at each"}, result.operating_points,
           [&](Fields& item, PeriodicVerdict& verdict) {
             std::size_t point = next++;
             item({"name", types::operating_point, "Its name", required}, point);
             outcome_fields(item, verdict);
           });
  row.list({"timeline", types::lines, "The beginning of the schedule without faults", required},
           result.timeline, slice_fields);
}

}  // namespace ninefold::analyses::periodic
