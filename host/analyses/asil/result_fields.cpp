#include <cmath>

#include "host/analyses/saved.hpp"
#include "host/core/spellings.hpp"

namespace ninefold {

namespace analyses::asil {
using namespace formats;
namespace {

Probability stated_failure(const KnownKeys& fields) {
  return stated_complement(fields, "failure_probability", "reliability");
}

AsilTask asil_task(const ResultFile& file, const Node& node) {
  const KnownKeys fields(node, {"task", "scheme", "cost", "reliability", "failure_probability", "replicas"});
  AsilTask task{file.task(fields.required("task")), "", stated_figure(fields, "cost"),
                stated_failure(fields)};
  if (const auto scheme = fields.stated("scheme")) task.scheme = scheme->text();
  for (const Node& item : fields.required("replicas").items()) {
    const KnownKeys replica(item, {"processor", "asil", "start", "end"});
    task.replicas.push_back({file.processor(replica.required("processor")),
                             replica.required("asil").choice(asil_names), instant(replica, "start"),
                             instant(replica, "end")});
  }
  return task;
}

}  // namespace

AsilResult read_asil(const ResultFile& file) {
  file.require_kind("asil");
  const KnownKeys fields(file.root(), {"format",
                                       "kind",
                                       "time_unit",
                                       "method",
                                       "goal",
                                       "deadline",
                                       "feasible",
                                       "complete",
                                       "optimal",
                                       "best_reached",
                                       "limiting_task",
                                       "reason",
                                       "cost",
                                       "reliability",
                                       "failure_probability",
                                       "makespan",
                                       "cost_lower_bound",
                                       "mdcrg_cost",
                                       "tasks",
                                       "front_gap",
                                       "front",
                                       "$schema"});
  AsilResult result{
      .feasible = stated_flag(fields, "feasible", true),
      .complete = stated_flag(fields, "complete", true),
      .optimal = stated_flag(fields, "optimal", false),
      .cost_lower_bound = stated_figure(fields, "cost_lower_bound"),
      .figures = {stated_figure(fields, "cost"), stated_failure(fields), stated_figure(fields, "makespan")},
      .shortfall = stated_shortfall(file, fields)};
  if (const auto node = fields.stated("method")) result.method = node->choice(asil_method_names);
  if (const auto node = fields.stated("goal")) result.goal = node->number(Range::probability);
  if (const auto node = fields.stated("deadline")) result.deadline = node->number(Range::non_negative);
  if (const auto node = fields.stated("mdcrg_cost")) result.mdcrg_cost = node->number(Range::non_negative);
  if (const auto node = fields.stated("front_gap")) result.front_gap = node->number(Range::non_negative);
  for (const Node& node : fields.items("tasks")) result.tasks.push_back(asil_task(file, node));
  for (const Node& node : fields.items("front")) {
    const KnownKeys point(node, {"cost", "reliability", "failure_probability"});
    result.front.push_back({point.required("cost").number(Range::non_negative), stated_failure(point)});
  }
  return result;
}

}  // namespace analyses::asil

using namespace analyses::asil;

AsilResult read_asil(const std::filesystem::path& path, const Model& model) {
  return analyses::asil::read_asil(formats::ResultFile(path, model));
}

}  // namespace ninefold
