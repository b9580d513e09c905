#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/analyses/fpga/analysis.hpp"
#include "host/analyses/result_text.hpp"
#include "host/output/table.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {

namespace analyses::fpga {
using namespace output;
namespace {

/// A digit for each task, in the model's order.
std::string digits(const FpgaDesign& design) {
  std::string text;
  for (const int count : design.replicas) text += std::to_string(count);
  return text.size() <= 48 ? text : text.substr(0, 45) + "...";
}

std::vector<Cell> figure_row(std::vector<Cell> row, const FpgaFigures& figures,
                             const std::vector<Cell>& after = {}) {
  row.insert(row.end(), {figures.makespan, figures.failure_probability, figures.mttf});
  row.insert(row.end(), after.begin(), after.end());
  return row;
}

std::string fpga_csv(const Model& model, const FpgaResult& result) {
  std::vector<Cell> titles{"upset_rate", "chosen", "makespan", "failure_probability", "mttf"};
  for (const Task& task : model.tasks) titles.emplace_back(task.name);
  std::string text = csv_line(titles);
  const auto add = [&](const FpgaStudy& study) {
    for (const FpgaDesign& design : study.front) {
      const bool chosen = study.chosen && study.chosen->replicas == design.replicas;
      text += csv_line(figure_row({study.upset_rate, chosen}, design.figures,
                                  {design.replicas.begin(), design.replicas.end()}));
    }
  };
  if (result.orbit.empty()) add(result);
  for (const FpgaStudy& study : result.orbit) add(study);
  return text;
}

std::string front_text(const Model& model, const FpgaStudy& study) {
  constexpr std::size_t most_rows = 25;
  const std::size_t stride = (study.front.size() + most_rows - 1) / most_rows;
  Table table(
      {time_title(model, "makespan"), "failure probability", time_title(model, "MTTF"), "replicas", ""});
  for (std::size_t i = 0; i < study.front.size(); ++i) {
    const FpgaDesign& design = study.front[i];
    const bool chosen = study.chosen && study.chosen->replicas == design.replicas;
    if (chosen || i % stride == 0 || i + 1 == study.front.size())
      table.add(figure_row({}, design.figures, {digits(design), chosen ? "chosen" : ""}));
  }
  return fmt::format("Front of {} designs, {}, at {} upsets a bit{}\n{}", study.front.size(),
                     study.exact ? "exact" : "found by search", with_unit(model, study.upset_rate),
                     stride > 1 ? " (a sample; --csv lists all)" : "", table.aligned());
}

std::string comparison_text(const Model& model, const FpgaStudy& study) {
  Table table({"design", time_title(model, "makespan"), "failure probability", time_title(model, "MTTF"),
               "front: in the same time", "at the same risk"});
  if (study.chosen) table.add(figure_row({"chosen"}, study.chosen->figures));
  for (const FpgaBaseline& baseline : study.baselines) {
    table.add(figure_row({baseline_names[baseline.kind]}, baseline.design.figures,
                         {baseline.failure_probability_in_same_time, baseline.makespan_at_same_risk}));
  }
  return table.aligned();
}

std::string orbit_text(const Model& model, const std::vector<FpgaStudy>& orbit) {
  Table table({rate_title(model, "upset rate"), time_title(model, "chosen: makespan"), "failure probability",
               time_title(model, "adaptive: makespan"), "failure probability", "front: in the same time",
               "at the same risk"});
  for (const FpgaStudy& study : orbit) {
    std::vector<Cell> row{study.upset_rate, {}, {}};
    if (study.chosen)
      row = {study.upset_rate, study.chosen->figures.makespan, study.chosen->figures.failure_probability};
    for (const FpgaBaseline& rule : study.baselines) {
      if (rule.kind != FpgaBaselineKind::adaptive) continue;
      row.insert(row.end(), {rule.design.figures.makespan, rule.design.figures.failure_probability,
                             rule.failure_probability_in_same_time, rule.makespan_at_same_risk});
    }
    table.add(std::move(row));
  }
  return table.aligned();
}

std::string fpga_text(const Model& model, const FpgaResult& result) {
  if (result.front.empty() && result.orbit.empty())
    return "No design was found.\n" + cut_short_note(result.complete);
  std::string text = front_text(model, result) + "\n" + comparison_text(model, result);
  if (result.chosen) {
    Table table({"task", "replicas", "columns", time_title(model, "configured from"), "to", "runs from", "to",
                 "failure probability"});
    for (const FpgaSlot& slot : result.time_table) {
      table.add({model.tasks[slot.task].name, result.chosen->replicas[slot.task], slot.columns,
                 slot.config_start, slot.config_end, slot.start, slot.end, slot.failure_probability});
    }
    text += "\n" + table.aligned();
  }
  if (!result.orbit.empty()) text += "\n" + orbit_text(model, result.orbit);
  return text + cut_short_note(result.complete);
}

}  // namespace
}  // namespace analyses::fpga

using namespace analyses;
using namespace analyses::fpga;

std::string render(const Model& model, const FpgaResult& result, OutputFormat format) {
  if (format == OutputFormat::table) return analyses::ignored_note(result.ignored) + fpga_text(model, result);
  if (format == OutputFormat::csv) return fpga_csv(model, result);
  return json_of(model, result, result_fields);
}

std::string render(const Model& model, const FpgaCheck& result, OutputFormat format) {
  const FpgaFigures chosen = result.chosen.value_or(FpgaFigures{NAN, NAN, NAN});
  if (format == OutputFormat::json) return json_of(model, result, check_fields);
  if (format == OutputFormat::csv) {
    Table table({"valid", "violations", "makespan", "failure_probability", "mttf"});
    table.add(figure_row({result.valid(), result.violations.size()}, chosen));
    return table.csv();
  }
  Table table;
  table.add({"designs on the front", result.front.size()});
  if (result.chosen) {
    table.add({"chosen: makespan", with_unit(model, chosen.makespan)});
    table.add({"chosen: failure probability", chosen.failure_probability});
    table.add({"chosen: MTTF", with_unit(model, chosen.mttf)});
  }
  return analyses::ignored_note(result.ignored) + verdict_text(result.violations) + table.aligned();
}

}  // namespace ninefold
