#include <fmt/format.h>

#include "host/analyses/periodic/analysis.hpp"
#include "host/analyses/result_text.hpp"
#include "host/core/spellings.hpp"
#include "host/output/table.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {

namespace analyses::periodic {
using namespace output;
namespace {

std::string loads_text(const PeriodicVerdict& verdict) {
  std::string text;
  for (const double load : verdict.utilizations) text += (text.empty() ? "" : ", ") + rounded(load);
  return text;
}

Cell schedulable_cell(const PeriodicVerdict& verdict) {
  return verdict.undecided                                  ? Cell("undecided")
         : verdict.virtual_deadlines && verdict.schedulable ? Cell("yes, under edf-vd")
                                                            : Cell(verdict.schedulable);
}

std::string qualified(const std::string& answer, const std::vector<std::string>& conditions) {
  return conditions.empty() ? answer : answer + ", " + only_if(conditions);
}

std::string schedulable_text(const PeriodicResult& result) {
  if (result.undecided) return result.complete ? "undecided" : "undecided; the analysis was stopped";
  if (!result.schedulable) return result.fault_free_schedulable ? "no; only without faults" : "no";
  return qualified(fmt::format("yes, with {} release", release_names[result.release]),
                   result.timing_conditions);
}

std::string verdicts_text(const std::string& title, const std::vector<PeriodicVerdict>& verdicts,
                          const std::function<std::string(std::size_t)>& name) {
  if (verdicts.empty()) return "";
  Table table({title, "schedulable", "requirements met", "utilization (by mode)", "any failure /h"});
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    table.add({name(i), schedulable_cell(verdicts[i]), verdicts[i].meets_requirements,
               loads_text(verdicts[i]), verdicts[i].failure_per_hour});
  }
  return "\n" + table.aligned();
}

std::string timing_text(const Model& model, const PeriodicResult& result) {
  std::vector<std::string> titles{
      "task", time_title(model, "response"), "without faults", "deadline", "met", "exposure", "its bound"};
  if (result.virtual_deadlines) titles.emplace_back("virtual deadline");
  if (result.partition) titles.emplace_back("processor");
  Table table(std::move(titles));
  for (const PeriodicTask& task : result.tasks) {
    const auto bound = [&](Time time) { return task.undecided && time == INFINITY ? Cell() : Cell(time); };
    std::vector<Cell> row{model.tasks[task.task].name,
                          bound(task.response_time),
                          bound(task.fault_free_response_time),
                          task.deadline,
                          task.undecided ? Cell("undecided") : Cell(task.meets_deadline),
                          task.exposure,
                          task.exposure_bound};
    if (result.virtual_deadlines) row.emplace_back(task.virtual_deadline);
    if (task.processor) row.emplace_back(model.processors[*task.processor].name);
    table.add(std::move(row));
  }
  return table.aligned();
}

std::string failures_text(const Model& model, const PeriodicResult& result) {
  Table table({"task", "fails /job", "fails /h", "re-executions (per job)", "in force", "residual /h",
               "allowed /h", "met"});
  bool any = false;
  const auto count = [](const std::optional<int>& number) { return number ? std::to_string(*number) : "-"; };
  for (const PeriodicTask& task : result.tasks) {
    any = any || task.job_failure_probability;
    std::string in_force(tolerance_names[task.tolerance]);
    if (task.tolerance != ToleranceKind::none) in_force += fmt::format(" x{}", task.count);
    if (task.checkpoints > 0) in_force += fmt::format(", {} points", task.checkpoints);
    table.add({model.tasks[task.task].name, task.job_failure_probability, task.failure_per_hour,
               fmt::format("{} ({})", count(task.reexecutions), count(task.reexecutions_per_job)), in_force,
               task.residual_failure_per_hour, model.tasks[task.task].max_failure_per_hour,
               task.meets_requirement});
  }
  return any ? "\n" + table.aligned() : "";
}

std::string chains_text(const Model& model, const PeriodicResult& result) {
  if (result.chains.empty()) return "";
  Table table(chain_titles(model));
  for (std::vector<Cell>& row : chain_rows(model, result)) table.add(std::move(row));
  return "\n" + table.aligned();
}

std::string periodic_text(const Model& model, const PeriodicResult& result) {
  Table summary;
  summary.add({"schedulable", schedulable_text(result)});
  if (!result.complete) return summary.aligned();
  if (result.failure_per_hour)
    summary.add(
        {"requirements met", result.meets_requirements ? qualified("yes", result.failure_conditions) : "no"});
  if (!result.chains.empty()) summary.add({"latencies met", result.meets_latencies});
  if (result.partition) {
    summary.add(
        {"partition",
         !result.partition->keeps_groups
             ? "breaks `apart`"
             : fmt::format(
                   "{} slack, {}",
                   result.partition->slack < 0 ? "no" : fmt::format("{:.1f}%", 100 * result.partition->slack),
                   result.partition->optimal ? "the most that any has" : "the most that was found")});
  }
  summary.add({"scheduler", fmt::format("{}, {}preemptive", verdict_scheduler_names[scheduler_of(result)],
                                        result.non_preemptive ? "non-" : "")});
  summary.add({"utilization", rounded(result.fault_free_utilization)});
  if (result.utilizations != std::vector{result.fault_free_utilization})
    summary.add(
        {"with recovery", loads_text(result) + fmt::format(" ({})", recovery_names[result.recovery])});
  if (result.operating_point)
    summary.add({"operating point", model.operating_points[*result.operating_point].name});
  std::string text = summary.aligned() + "\n" + timing_text(model, result) + chains_text(model, result) +
                     failures_text(model, result) +
                     verdicts_text("recovery", result.alternatives,
                                   [&](std::size_t i) {
                                     return std::string(recovery_names[result.alternatives[i].recovery]);
                                   }) +
                     verdicts_text("operating point", result.operating_points,
                                   [&](std::size_t i) { return model.operating_points[i].name; });
  for (const std::string& note : result.notes)
    text += (&note == result.notes.data() ? "\n" : "") + note + "\n";
  return text;
}

}  // namespace

std::vector<std::string> chain_titles(const Model& model) {
  return {"chain", time_title(model, "latency"), "is", "allowed", "met", "largest part"};
}

std::vector<std::vector<Cell>> chain_rows(const Model& model, const PeriodicResult& result) {
  std::vector<std::vector<Cell>> rows;
  for (std::size_t i = 0; i < result.chains.size(); ++i) {
    const PeriodicChain& chain = result.chains[i];
    rows.push_back({chain.name, chain.latency, chain.exact ? "exact" : "a bound", model.chains[i].max_latency,
                    chain.meets_latency, model.tasks[chain.largest_task].name});
  }
  return rows;
}

}  // namespace analyses::periodic

using namespace analyses::periodic;

std::string render(const Model& model, const PeriodicResult& result, OutputFormat format) {
  if (format == OutputFormat::json) return json_of(model, result, result_fields);
  return format == OutputFormat::csv ? tasks_csv(model, result)
                                     : analyses::ignored_note(result.ignored) + periodic_text(model, result);
}

}  // namespace ninefold
