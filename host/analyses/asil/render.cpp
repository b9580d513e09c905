#include <fmt/format.h>

#include <cmath>

#include "host/analyses/asil/analysis.hpp"
#include "host/analyses/result_text.hpp"
#include "host/core/spellings.hpp"
#include "host/output/table.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {

namespace analyses::asil {
using namespace output;
namespace {

double reliability(Probability failure) { return 1 - failure.value(); }

void add_asil_figures(Table& table, const Model& model, const AsilFigures& figures) {
  table.add({"cost", figures.cost});
  table.add({"reliability", complement_text(figures.failure_probability)});
  table.add({"failure probability", figures.failure_probability});
  if (figures.failure_per_hour)
    table.add({"in an hour of operation", hourly_text(*figures.failure_per_hour)});
  table.add({"response time", with_unit(model, figures.makespan)});
}

std::string asil_csv(const Model& model, const AsilResult& result) {
  if (!result.front.empty()) {
    Table table({"cost", "reliability", "failure_probability"});
    for (const AsilPoint& point : result.front)
      table.add({point.cost, reliability(point.failure_probability), point.failure_probability});
    return table.csv();
  }
  Table table({"task", "scheme", "cost", "failure_probability", "processor", "asil", "start", "end"});
  for (const AsilTask& task : result.tasks) {
    for (const AsilReplica& replica : task.replicas) {
      table.add({model.tasks[task.task].name, task.scheme, task.cost, task.failure_probability,
                 model.processors[replica.processor].name, asil_names[replica.asil], replica.start,
                 replica.end});
    }
  }
  return table.csv();
}

std::string allocation_text(const Model& model, const AsilResult& result) {
  if (!result.feasible) return "No allocation was found.\n";
  Table summary;
  if (result.max_failure_per_hour) {
    summary.add({"goal", "at most " + hourly_text(*result.max_failure_per_hour)});
  } else if (result.goal) {
    summary.add({"goal", "failure probability <= " + rounded(result.goal->value())});
  }
  if (result.deadline) summary.add({"deadline", with_unit(model, *result.deadline)});
  add_asil_figures(summary, model, result.figures);
  summary.add({"method", asil_method_names[result.method]});
  summary.add({"optimal", result.figures.cost <= result.cost_lower_bound
                              ? "yes, proven"
                              : "not proven; none costs less than " + rounded(result.cost_lower_bound)});
  if (result.mdcrg_cost > 0 && result.method == AsilMethod::exact && !result.deadline &&
      result.figures.cost <= result.mdcrg_cost) {
    const double saving = *result.mdcrg_cost - result.figures.cost;
    summary.add(
        {"saving over MDCRG", fmt::format("{} of {} ({:.1f}%)", rounded(saving), rounded(*result.mdcrg_cost),
                                          100 * saving / *result.mdcrg_cost)});
  }
  Table tasks({"task", "ASIL", "scheme", "cost", "failure probability", time_title(model, "replicas")});
  for (const AsilTask& task : result.tasks) {
    std::string places;
    for (const AsilReplica& replica : task.replicas) {
      places += fmt::format("{}{} on {} {} to {}", places.empty() ? "" : ", ", asil_names[replica.asil],
                            model.processors[replica.processor].name, rounded(replica.start.value()),
                            rounded(replica.end.value()));
    }
    tasks.add({model.tasks[task.task].name, asil_names[model.tasks[task.task].asil], task.scheme, task.cost,
               task.failure_probability, places});
  }
  return summary.aligned() + "\n" + tasks.aligned();
}

std::string asil_text(const Model& model, const AsilResult& result) {
  if (result.front.empty()) return allocation_text(model, result) + cut_short_note(result.complete);
  Table table({"cost", "reliability", "failure probability"});
  for (const AsilPoint& point : result.front)
    table.add({point.cost, complement_text(point.failure_probability), point.failure_probability});
  std::string text = table.aligned();
  if (result.front_gap > 0)
    text +=
        "The front is thinned; a point may cost up to " + rounded(result.front_gap) + " more than it must.\n";
  if (result.goal || result.deadline) text += "\n" + allocation_text(model, result);
  return text + cut_short_note(result.complete);
}

}  // namespace
}  // namespace analyses::asil

using namespace analyses;
using namespace analyses::asil;

std::string render(const Model& model, const AsilResult& result, OutputFormat format) {
  if (format == OutputFormat::json) return json_of(model, result, result_fields);
  return format == OutputFormat::csv ? asil_csv(model, result)
                                     : analyses::ignored_note(result.ignored) + asil_text(model, result);
}

std::string render(const Model& model, const AsilCheck& result, OutputFormat format) {
  if (format == OutputFormat::json) return json_of(model, result, check_fields);
  if (format == OutputFormat::csv) {
    const AsilFigures figures = result.figures.value_or(AsilFigures{NAN, NAN, NAN});
    Table table({"valid", "violations", "cost", "failure_probability", "makespan"});
    table.add({result.valid(), result.violations.size(), figures.cost, figures.failure_probability,
               figures.makespan});
    return table.csv();
  }
  Table table;
  if (result.figures) add_asil_figures(table, model, *result.figures);
  return analyses::ignored_note(result.ignored) + verdict_text(result.violations) + table.aligned();
}

}  // namespace ninefold
