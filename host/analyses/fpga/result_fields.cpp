#include "host/analyses/saved.hpp"
#include "host/core/limits.hpp"
#include "host/core/spellings.hpp"

namespace ninefold {

namespace analyses::fpga {
using namespace formats;
namespace {

FpgaDesign fpga_design(const ResultFile& file, const KnownKeys& fields) {
  // A task that is left out has 0, which the checker reports.
  FpgaDesign design{std::vector<int>(file.model().tasks.size()),
                    {stated_figure(fields, "makespan"), stated_figure(fields, "failure_probability"),
                     stated_figure(fields, "mttf")}};
  for (const Node& entry : fields.required("replicas").entries()) {
    design.replicas[entry.here([&] { return file.tasks().at(entry.key()); })] =
        static_cast<int>(entry.integer(0, limits::count));
  }
  return design;
}

FpgaSlot fpga_slot(const ResultFile& file, const Node& node) {
  const KnownKeys fields(
      node, {"task", "columns", "config_start", "config_end", "start", "end", "failure_probability"});
  const std::optional<Node> columns = fields.stated("columns");
  return {file.task(fields.required("task")),
          columns ? columns->integer(1, limits::count) : 0,
          instant(fields, "config_start"),
          instant(fields, "config_end"),
          instant(fields, "start"),
          instant(fields, "end"),
          stated_figure(fields, "failure_probability")};
}

FpgaBaseline fpga_baseline(const ResultFile& file, const Node& node) {
  const KnownKeys fields(node, {"name", "failure_probability_in_same_time", "makespan_at_same_risk",
                                "makespan", "failure_probability", "mttf", "replicas"});
  FpgaBaseline baseline{fields.required("name").choice(baseline_names), fpga_design(file, fields)};
  if (const auto value = fields.stated("failure_probability_in_same_time"))
    baseline.failure_probability_in_same_time = value->number(Range::probability);
  if (const auto value = fields.stated("makespan_at_same_risk"))
    baseline.makespan_at_same_risk = value->number(Range::non_negative);
  return baseline;
}

FpgaStudy fpga_study(const ResultFile& file, const KnownKeys& fields) {
  FpgaStudy study{.upset_rate = stated_figure(fields, "upset_rate"),
                  .exact = stated_flag(fields, "exact", false),
                  .shortfall = stated_shortfall(file, fields)};
  if (study.upset_rate < 0) fields.required("upset_rate").fail("it must be 0 or more");
  for (const Node& node : fields.items("front")) {
    study.front.push_back(
        fpga_design(file, KnownKeys(node, {"makespan", "failure_probability", "mttf", "replicas"})));
  }
  if (const auto node = fields.stated("chosen")) {
    const KnownKeys chosen(*node, {"makespan", "failure_probability", "mttf", "replicas", "tasks"});
    study.chosen = fpga_design(file, chosen);
    for (const Node& item : chosen.items("tasks")) study.time_table.push_back(fpga_slot(file, item));
  }
  for (const Node& node : fields.items("baselines")) study.baselines.push_back(fpga_baseline(file, node));
  return study;
}

}  // namespace

FpgaResult read_fpga(const ResultFile& file) {
  file.require_kind("fpga");
  const KnownKeys fields(file.root(), {"format", "kind",      "time_unit",    "prefetch",      "max_replicas",
                                       "alpha",  "deadline",  "goal",         "complete",      "upset_rate",
                                       "exact",  "feasible",  "best_reached", "limiting_task", "reason",
                                       "chosen", "baselines", "front",        "orbit",         "$schema"});
  FpgaResult result{fpga_study(file, fields), stated_flag(fields, "prefetch", false)};
  result.complete = stated_flag(fields, "complete", true);
  if (const auto node = fields.stated("max_replicas"))
    result.max_replicas = static_cast<int>(node->integer(1, limits::replicas));
  if (const auto node = fields.stated("alpha")) result.alpha = node->number(Range::probability);
  if (const auto node = fields.stated("deadline")) result.deadline = node->number(Range::non_negative);
  if (const auto node = fields.stated("goal")) result.goal = node->number(Range::probability);
  for (const Node& node : fields.items("orbit")) {
    result.orbit.push_back(
        fpga_study(file, KnownKeys(node, {"upset_rate", "exact", "feasible", "best_reached", "limiting_task",
                                          "reason", "chosen", "baselines", "front"})));
  }
  return result;
}

}  // namespace analyses::fpga

using namespace analyses::fpga;

FpgaResult read_fpga(const std::filesystem::path& path, const Model& model) {
  return analyses::fpga::read_fpga(formats::ResultFile(path, model));
}

}  // namespace ninefold
