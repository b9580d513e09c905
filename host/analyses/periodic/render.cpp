#include <fmt/format.h>

#include "host/core/spellings.hpp"
#include "host/output/json_writer.hpp"
#include "host/output/table.hpp"
#include "ninefold/write.hpp"

namespace ninefold {

namespace analyses::periodic {
using namespace output;
namespace {

void write_periodic_verdict(JsonWriter& json, const PeriodicVerdict& verdict) {
  json.field("schedulable", verdict.schedulable).field("meets_requirements", verdict.meets_requirements);
  json.field("release", release_names[verdict.release]).field("recovery", recovery_names[verdict.recovery]);
  json.key("utilizations").open_array(JsonWriter::Layout::one_line);
  for (const double load : verdict.utilizations) json.value(load);
  json.close();
  json.field("failure_per_hour", verdict.failure_per_hour);
}

/// Calls `put(key, value)` for each figure of a task, for both JSON and CSV.
template <class Put>
void task_figures(const Model& model, const PeriodicTask& task, const Put& put) {
  put("task", model.tasks[task.task].name);
  put("response_time", task.response_time);
  put("fault_free_response_time", task.fault_free_response_time);
  put("deadline", task.deadline);
  put("meets_deadline", task.meets_deadline);
  put("exposure", task.exposure);
  put("exposure_bound", task.exposure_bound);
  put("job_failure_probability", task.job_failure_probability);
  put("failure_per_hour", task.failure_per_hour);
  put("failure_per_hour_bound", task.failure_per_hour_bound);
  put("reexecutions", task.reexecutions);
  put("reexecutions_per_job", task.reexecutions_per_job);
  put("fault_tolerance", tolerance_names[task.tolerance]);
  put("count", task.count);
  put("checkpoints", task.checkpoints);
  put("residual_failure_per_hour", task.residual_failure_per_hour);
  put("dropped_per_hour", task.dropped_per_hour);
  put("max_failure_per_hour", model.tasks[task.task].max_failure_per_hour);
  put("meets_requirement", task.meets_requirement);
}

std::string periodic_json(const Model& model, const PeriodicResult& result) {
  JsonWriter json("periodic", model);
  json.field("scheduler", scheduler_names[result.scheduler]).field("non_preemptive", result.non_preemptive);
  write_periodic_verdict(json, result);
  if (!result.reason.empty()) json.field("reason", result.reason);
  json.field("fault_free_schedulable", result.fault_free_schedulable)
      .field("fault_free_utilization", result.fault_free_utilization);
  json.field("exposure_from", result.exposure_from_schedule ? "schedule" : "bound");
  json.key("notes").open_array();
  for (const std::string& note : result.notes) json.value(note);
  json.close();
  json.records("tasks", result.tasks, [&](const PeriodicTask& task) {
    task_figures(model, task, [&](const char* key, const auto& value) { json.field(key, value); });
  });
  json.records("alternatives", result.alternatives,
               [&](const PeriodicVerdict& verdict) { write_periodic_verdict(json, verdict); });
  if (result.operating_point) {
    json.field("operating_point", model.operating_points[*result.operating_point].name);
    json.records("operating_points", result.operating_points, [&](const PeriodicVerdict& verdict) {
      json.field("name", model.operating_points[&verdict - result.operating_points.data()].name);
      write_periodic_verdict(json, verdict);
    });
  }
  json.records("timeline", result.timeline, [&](const Window& window) {
    json.field("task", model.tasks[window.task].name);
    if (!model.processors.empty()) json.field("processor", model.processors[window.processor].name);
    json.field("start", window.start).field("end", window.end);
  });
  return json.finish();
}

std::string periodic_csv(const Model& model, const PeriodicResult& result) {
  std::vector<Cell> titles;
  task_figures(model, {}, [&](const char* key, const auto& /*value*/) { titles.emplace_back(key); });
  std::string text = csv_line(titles);
  for (const PeriodicTask& task : result.tasks) {
    std::vector<Cell> row;
    task_figures(model, task, [&](const char* /*key*/, const auto& value) { row.emplace_back(value); });
    text += csv_line(row);
  }
  return text;
}

std::string loads_text(const PeriodicVerdict& verdict) {
  std::string text;
  for (const double load : verdict.utilizations) text += (text.empty() ? "" : ", ") + rounded(load);
  return text;
}

std::string verdicts_text(const std::string& title, const std::vector<PeriodicVerdict>& verdicts,
                          const std::function<std::string(std::size_t)>& name) {
  if (verdicts.empty()) return "";
  Table table({title, "schedulable", "requirements met", "utilization (by mode)", "any failure /h"});
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    table.add({name(i), verdicts[i].schedulable, verdicts[i].meets_requirements, loads_text(verdicts[i]),
               verdicts[i].failure_per_hour});
  }
  return "\n" + table.aligned();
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

std::string periodic_text(const Model& model, const PeriodicResult& result) {
  Table summary;
  summary.add({"schedulable", !result.schedulable
                                  ? (result.fault_free_schedulable ? "no; only without faults" : "no")
                                  : fmt::format("yes, with {} release", release_names[result.release])});
  if (result.failure_per_hour) summary.add({"requirements met", result.meets_requirements});
  summary.add({"scheduler", fmt::format("{}, {}preemptive", scheduler_names[result.scheduler],
                                        result.non_preemptive ? "non-" : "")});
  summary.add({"utilization", rounded(result.fault_free_utilization)});
  if (result.utilizations != std::vector{result.fault_free_utilization})
    summary.add(
        {"with recovery", loads_text(result) + fmt::format(" ({})", recovery_names[result.recovery])});
  if (result.operating_point)
    summary.add({"operating point", model.operating_points[*result.operating_point].name});
  Table timing(
      {"task", time_title(model, "response"), "without faults", "deadline", "met", "exposure", "its bound"});
  for (const PeriodicTask& task : result.tasks) {
    timing.add({model.tasks[task.task].name, task.response_time, task.fault_free_response_time, task.deadline,
                task.meets_deadline, task.exposure, task.exposure_bound});
  }
  std::string text = summary.aligned() + "\n" + timing.aligned() + failures_text(model, result) +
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
}  // namespace analyses::periodic

using namespace analyses::periodic;

std::string render(const Model& model, const PeriodicResult& result, OutputFormat format) {
  if (format == OutputFormat::json) return periodic_json(model, result);
  return format == OutputFormat::csv ? periodic_csv(model, result) : periodic_text(model, result);
}

}  // namespace ninefold
