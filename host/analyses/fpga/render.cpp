#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/analyses/fpga/analysis.hpp"
#include "host/analyses/fpga/wording.hpp"
#include "host/output/table.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {

namespace analyses::fpga {
using namespace output;
namespace {

/// A digit for each task, in the model's order.
std::string digits(const FpgaDesign& design, bool full) {
  std::string text;
  for (const int count : design.replicas) text += std::to_string(count);
  return full || text.size() <= 24 ? text : text.substr(0, 21) + "...";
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

void add_front(PlainText& text, const Model& model, const FpgaStudy& study) {
  const std::size_t stride = text.full() ? 1 : (study.front.size() + 11) / 12;
  Table table{time_title(model, "makespan"), "failure probability", "MTTF", "replicas of each task", ""};
  for (std::size_t i = 0; i < study.front.size(); ++i) {
    const FpgaDesign& design = study.front[i];
    const bool chosen = study.chosen && study.chosen->replicas == design.replicas;
    if (chosen || i % stride == 0 || i + 1 == study.front.size())
      table.add({design.figures.makespan, design.figures.failure_probability,
                 long_time_text(model, design.figures.mttf), digits(design, text.full()),
                 chosen ? "chosen" : ""});
  }
  text.table(fmt::format("The front, at {} upsets a bit", upset_text(model, study.upset_rate)), table);
  if (stride > 1)
    text.note(fmt::format("This is one design in {}; --full shows all {}.", stride, study.front.size()));
}

Table rule_table(const Model& model, const FpgaStudy& study) {
  Table table{"rule", time_title(model, "makespan"), "failure probability", "front's in that time",
              "front's time at that risk"};
  for (const FpgaBaseline& rule : study.baselines) {
    table.add({baseline_names[rule.kind], rule.design.figures.makespan,
               rule.design.figures.failure_probability, rule.failure_probability_in_same_time,
               rule.makespan_at_same_risk});
  }
  return table;
}

Table orbit_table(const Model& model, const std::vector<FpgaStudy>& orbit) {
  Table table{"upset rate",
              time_title(model, "chosen: makespan"),
              "failure probability",
              "adaptive: makespan",
              "failure probability",
              "front's in that time",
              "front's time at that risk"};
  for (const FpgaStudy& study : orbit) {
    std::vector<Cell> row{upset_text(model, study.upset_rate), {}, {}};
    if (study.chosen)
      row = {row[0], study.chosen->figures.makespan, study.chosen->figures.failure_probability};
    for (const FpgaBaseline& rule : study.baselines) {
      if (rule.kind != FpgaBaselineKind::adaptive) continue;
      row.insert(row.end(), {rule.design.figures.makespan, rule.design.figures.failure_probability,
                             rule.failure_probability_in_same_time, rule.makespan_at_same_risk});
    }
    table.add(std::move(row));
  }
  return table;
}

std::string fpga_text(const Model& model, const FpgaResult& result, OutputFormat format) {
  PlainText text = open_with(headline_of(model, result), format, result.ignored, result.complete);
  if (result.chosen) text.facts(facts_of(model, result.chosen->figures));
  text.table("The chosen design", slot_table(model, result));
  add_front(text, model, result);
  text.table("Fixed rules of replication, against the front", rule_table(model, result));
  text.table("Each upset rate", orbit_table(model, result.orbit));
  return text.text();
}

}  // namespace
}  // namespace analyses::fpga

using namespace analyses;
using namespace analyses::fpga;

std::string render(const Model& model, const FpgaResult& result, OutputFormat format) {
  if (is_plain_text(format)) return fpga_text(model, result, format);
  if (format == OutputFormat::csv) return fpga_csv(model, result);
  return json_of(model, result, result_fields);
}

std::string render(const Model& model, const FpgaCheck& result, OutputFormat format) {
  const FpgaFigures chosen = result.chosen.value_or(FpgaFigures{NAN, NAN, NAN});
  if (format == OutputFormat::json) return json_of(model, result, check_fields);
  if (format == OutputFormat::csv) {
    Table table{"valid", "violations", "makespan", "failure_probability", "mttf"};
    table.add(figure_row({result.valid(), result.violations.size()}, chosen));
    return table.csv();
  }
  PlainText text = open_with(result, format, result.ignored);
  Facts facts = result.chosen ? facts_of(model, chosen) : Facts{};
  facts.emplace_back("designs on the front", std::to_string(result.front.size()));
  text.facts(facts);
  return text.text();
}

}  // namespace ninefold
