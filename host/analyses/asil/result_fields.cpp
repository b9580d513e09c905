#include "host/analyses/asil/analysis.hpp"
#include "host/core/spellings.hpp"

namespace ninefold {
namespace analyses::asil {
namespace {

using enum Presence;

void chance_fields(Fields& row, Probability& failure) {
  complementary_fields(row, "reliability", "failure_probability", failure);
}

constexpr Field cost_field{"cost", types::stated_number, "Of development", figure};

/// All null if there are none.
void figure_fields(Fields& row, AsilFigures* known) {
  AsilFigures none{NAN, NAN, NAN};
  AsilFigures& figures = known != nullptr ? *known : none;
  row(cost_field, figures.cost);
  chance_fields(row, figures.failure_probability);
  row(makespan_field, figures.makespan);
  row({"failure_per_hour", types::stated_number,
       "With a goal per hour: failure_probability over the period in hours"},
      figures.failure_per_hour);
  std::optional<bool> partial = figures.failure_per_hour ? std::optional(true) : std::nullopt;
  row({"transients_only", types::flag, "Always true: that figure counts only transient faults of ECUs"},
      partial);
}

void replica_fields(Fields& row, AsilReplica& replica) {
  row(processor_field, replica.processor);
  row({"asil", types::choice(asil_names), "The level that it is developed to", required}, replica.asil);
  row(start_field, replica.start);
  row(end_field, replica.end);
}

void task_fields(Fields& row, AsilTask& task) {
  row(task_field, task.task);
  row({"scheme", types::text, "Such as C+A or D+QM", always}, task.scheme);
  row(cost_field, task.cost);
  chance_fields(row, task.failure_probability);
  row.list({"replicas", types::one_line, "The parts of its scheme", required}, task.replicas, replica_fields);
}

void point_fields(Fields& row, AsilPoint& point) {
  row({"cost", types::amount, "Of development", required}, point.cost);
  chance_fields(row, point.failure_probability);
}

}  // namespace

void result_fields(Fields& row, AsilResult& result) {
  header_fields(row, "asil", result.ignored);
  row({"method", types::choice(asil_method_names), "What found the allocation", always}, result.method);
  row({"goal", types::probability, "The most that failure_probability may be", always}, result.goal);
  row({"max_failure_per_hour", types::amount,
       "The goal, if it was given per hour; for transient faults of ECUs alone"},
      result.max_failure_per_hour);
  row(deadline_field, result.deadline);
  row(feasible_field, result.feasible, true);
  row(complete_field, result.complete);
  row({"optimal", types::flag, "It is proven that no allocation is cheaper", always}, result.optimal);
  shortfall_fields(row, result.shortfall);
  figure_fields(row, row.shows(result.feasible) ? &result.figures : nullptr);
  if (row.shows(result.feasible)) {
    row({"cost_lower_bound", types::stated_number, "No allocation that meets the goal costs less", figure},
        result.cost_lower_bound);
    row({"mdcrg_cost", types::amount, "What the paper's heuristic pays for the same goal"},
        result.mdcrg_cost);
  }
  row.list({"tasks", types::lines, "In the model's order", always}, result.tasks, task_fields);
  if (!row.shows(!result.front.empty())) return;
  row({"front_gap", types::amount, "How much more than it must a point may cost", always}, result.front_gap);
  row.list({"front", types::lines, "By rising cost"}, result.front, point_fields);
}

void check_fields(Fields& row, AsilCheck& checked) {
  verdict_fields(row, checked, checked.ignored);
  figure_fields(row, checked.figures ? &*checked.figures : nullptr);
}

AsilResult saved_result(const formats::ResultFile& file) {
  AsilResult result = file.read("asil", result_fields);
  result.ignored = ignored_keys(file.model(), asked_of(result));
  return result;
}

}  // namespace analyses::asil

AsilResult read_asil(const std::filesystem::path& path, const Model& model) {
  return analyses::asil::saved_result({path, model});
}

}  // namespace ninefold
