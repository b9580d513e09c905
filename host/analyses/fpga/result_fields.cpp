#include "host/analyses/fpga/analysis.hpp"

namespace ninefold {
namespace analyses::fpga {
namespace {

using enum Presence;

void figure_fields(Fields& row, FpgaFigures& figures) {
  row(makespan_field, figures.makespan);
  row(failure_field, figures.failure_probability);
  row({"mttf", types::stated_time, "The mean time to failure", figure}, figures.mttf);
}

void design_fields(Fields& row, FpgaDesign& design) {
  struct OfTask {
    std::size_t task = 0;
    int replicas = 0;
  };
  figure_fields(row, design.figures);
  std::vector<OfTask> counts(design.replicas.size());
  for (std::size_t task = 0; task < counts.size(); ++task) counts[task] = {task, design.replicas[task]};
  row.map(
      {"replicas", types::one_line, "By task", required}, types::task, counts, &OfTask::task,
      [](Fields& item, OfTask& one) {
        item({"", types::integer(0), "", required}, one.replicas);
      },
      false);
  if (!row.reading()) return;
  // A task that is left out has 0, which the checker reports.
  design.replicas.resize(row.model().tasks.size());
  for (const OfTask& one : counts) design.replicas[one.task] = one.replicas;
}

void slot_fields(Fields& row, FpgaSlot& slot) {
  row(task_field, slot.task);
  row({"columns", types::integer(1), "Held from config_start to end", always}, slot.columns);
  row({"config_start", types::stated_time, "When its configuration starts", required}, slot.config_start);
  row({"config_end", types::stated_time, "When its configuration ends", required}, slot.config_end);
  row(start_field, slot.start);
  row(end_field, slot.end);
  row(failure_field, slot.failure_probability);
}

void baseline_fields(Fields& row, FpgaBaseline& baseline) {
  row({"name", types::choice(baseline_names), "The rule", required}, baseline.kind);
  row({"failure_probability_in_same_time", types::probability, "The front's best in no more time", always},
      baseline.failure_probability_in_same_time);
  row({"makespan_at_same_risk", types::time, "The front's best at no more risk", always},
      baseline.makespan_at_same_risk);
  design_fields(row, baseline.design);
}

void study_fields(Fields& row, FpgaStudy& study) {
  row({"upset_rate", types::rate, "Of one bit", figure}, study.upset_rate);
  row({"exact", types::flag, "The front is proven whole", always}, study.exact);
  bool feasible = !study.shortfall;
  row(feasible_field, feasible);
  shortfall_fields(row, study.shortfall);
  row.group({"chosen", types::lines, "The design that the options pick", always}, study.chosen,
            [&](Fields& item, FpgaDesign& design) {
              design_fields(item, design);
              item.list({"tasks", types::lines, "In the order of configuration", always}, study.time_table,
                        slot_fields);
            });
  row.list({"baselines", types::lines, "Fixed rules, for comparison", always}, study.baselines,
           baseline_fields);
  row.list({"front", types::lines, "By rising makespan", always}, study.front, design_fields);
}

}  // namespace

void result_fields(Fields& row, FpgaResult& result) {
  header_fields(row, "fpga", result.ignored);
  row({"prefetch", types::flag, "Tasks may be configured before their predecessors end", always},
      result.prefetch);
  row({"max_replicas", types::integer(1, limits::replicas), "The most that a task may have", always},
      result.max_replicas);
  row({"alpha", types::probability, "As it was asked for"}, result.alpha);
  row(deadline_field, result.deadline);
  row({"goal", types::probability, "The most that the chosen design's failure_probability may be"},
      result.goal);
  row(complete_field, result.complete);
  study_fields(row, result);
  row.list({"orbit", types::blocks, "The same for each of several upset rates"}, result.orbit, study_fields);
}

void check_fields(Fields& row, FpgaCheck& checked) {
  verdict_fields(row, checked, checked.ignored);
  FpgaFigures chosen = checked.chosen.value_or(FpgaFigures{NAN, NAN, NAN});
  row.group({"chosen", types::one_line, "The figures of the chosen design", required},
            [&] { figure_fields(row, chosen); });
  row.list({"front", types::lines, "Those of each design on the front", required}, checked.front,
           figure_fields);
}

FpgaResult saved_result(const formats::ResultFile& file) {
  FpgaResult result = file.read("fpga", result_fields);
  result.ignored = ignored_keys(file.model());
  return result;
}

}  // namespace analyses::fpga

FpgaResult read_fpga(const std::filesystem::path& path, const Model& model) {
  return analyses::fpga::saved_result({path, model});
}

}  // namespace ninefold
