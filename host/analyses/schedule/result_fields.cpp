#include <unordered_map>

#include "host/analyses/saved.hpp"
#include "host/core/limits.hpp"
#include "host/core/spellings.hpp"

namespace ninefold {

namespace analyses::schedule {
using namespace formats;
namespace {

class ScheduleReader {
 public:
  explicit ScheduleReader(const ResultFile& file) : file_(file) {
    const std::vector<Edge>& edges = file.model().edges;
    edge_index_.reserve(edges.size());
    for (std::size_t e = 0; e < edges.size(); ++e)
      edge_index_.emplace(edge_key(edges[e].from, edges[e].to), e);
  }

  [[nodiscard]] ParetoRun run(const Node& node) const {
    const KnownKeys fields(node, {"format",
                                  "kind",
                                  "time_unit",
                                  "goal",
                                  "goal_kind",
                                  "deadline",
                                  "method",
                                  "max_replicas",
                                  "effort",
                                  "seed",
                                  "feasible",
                                  "on_front",
                                  "complete",
                                  "best_reached",
                                  "limiting_task",
                                  "reason",
                                  "makespan",
                                  "failure_rate",
                                  "failure_probability",
                                  "utilization",
                                  "mean_replicas",
                                  "lower_bound",
                                  "routed_makespan",
                                  "goal_status",
                                  "estimate_low",
                                  "estimate_high",
                                  "replicas",
                                  "routers",
                                  "transfers",
                                  "$schema"});
    ParetoRun result;
    read_options(fields, result);
    result.feasible = stated_flag(fields, "feasible", true);
    result.complete = stated_flag(fields, "complete", true);
    result.on_front = stated_flag(fields, "on_front", false);
    result.shortfall = stated_shortfall(file_, fields);
    if (!result.feasible && fields.items("replicas").empty()) return result;
    if (const auto value = fields.stated("routed_makespan"))
      result.routed_makespan = value->number(Range::non_negative);
    if (const auto value = fields.stated("goal_status"))
      result.goal_status = value->choice(goal_status_names);
    if (fields.stated("estimate_low"))
      result.estimate_interval = {stated_figure(fields, "estimate_low"),
                                  stated_figure(fields, "estimate_high")};
    result.figures = {stated_figure(fields, "makespan"), stated_figure(fields, "failure_rate"),
                      stated_figure(fields, "failure_probability"), stated_figure(fields, "utilization"),
                      stated_figure(fields, "mean_replicas")};
    result.lower_bound = stated_figure(fields, "lower_bound");
    for (const Node& item : fields.required("replicas").items())
      result.schedule.replicas.push_back(replica(item));
    for (const Node& item : fields.items("routers")) result.schedule.routers.push_back(router(item));
    for (const Node& item : fields.items("transfers")) result.schedule.transfers.push_back(transfer(item));
    return result;
  }

 private:
  static std::size_t edge_key(std::size_t from, std::size_t to) { return from * limits::tasks + to; }

  static void read_options(const KnownKeys& fields, ScheduleResult& result) {
    if (const auto node = fields.stated("goal")) result.goal = node->number(Range::non_negative);
    if (const auto node = fields.stated("goal_kind")) result.goal_kind = node->choice(goal_kind_names);
    if (const auto node = fields.stated("deadline")) result.deadline = node->number(Range::non_negative);
    if (const auto node = fields.stated("method")) result.method = node->choice(schedule_method_names);
    if (const auto node = fields.stated("max_replicas"))
      result.max_replicas = static_cast<int>(node->integer(1, limits::replicas));
    if (const auto node = fields.stated("effort")) result.effort = node->number(Range::positive);
    if (const auto node = fields.stated("seed")) result.seed = node->parsed(parse_seed);
  }

  [[nodiscard]] std::size_t edge(const Node& node, const KnownKeys& fields) const {
    const auto found =
        edge_index_.find(edge_key(file_.task(fields.required("from")), file_.task(fields.required("to"))));
    if (found == edge_index_.end()) node.fail("the model has no such edge");
    return found->second;
  }

  [[nodiscard]] Replica replica(const Node& node) const {
    const KnownKeys fields(node, {"task", "processor", "start", "end"});
    return {file_.task(fields.required("task")), file_.processor(fields.required("processor")),
            instant(fields, "start"), instant(fields, "end")};
  }

  [[nodiscard]] Router router(const Node& node) const {
    const KnownKeys fields(node, {"from", "to", "processor"});
    return {edge(node, fields), file_.processor(fields.required("processor"))};
  }

  [[nodiscard]] Transfer transfer(const Node& node) const {
    const KnownKeys fields(node, {"from", "to", "leg", "source", "target", "hops"});
    Transfer result{edge(node, fields), fields.required("leg").choice(leg_names),
                    file_.processor(fields.required("source")), file_.processor(fields.required("target"))};
    for (const Node& item : fields.required("hops").items()) {
      const KnownKeys hop(item, {"link", "start", "end"});
      result.hops.push_back({file_.link(hop.required("link")), instant(hop, "start"), instant(hop, "end")});
    }
    return result;
  }

  const ResultFile& file_;
  std::unordered_map<std::size_t, std::size_t> edge_index_;
};

}  // namespace

ScheduleResult read_schedule(const ResultFile& file) {
  file.require_kind("schedule");
  ParetoRun run = ScheduleReader(file).run(file.root());
  return std::move(static_cast<ScheduleResult&>(run));
}

ParetoResult read_pareto(const ResultFile& file) {
  file.require_kind("pareto");
  const KnownKeys fields(file.root(), {"format", "kind", "time_unit", "complete", "runs", "$schema"});
  const ScheduleReader reader(file);
  ParetoResult result{.complete = stated_flag(fields, "complete", true)};
  for (const Node& node : fields.required("runs").items()) result.runs.push_back(reader.run(node));
  return result;
}

}  // namespace analyses::schedule

using namespace analyses::schedule;

ScheduleResult read_schedule(const std::filesystem::path& path, const Model& model) {
  return analyses::schedule::read_schedule(formats::ResultFile(path, model));
}

ParetoResult read_pareto(const std::filesystem::path& path, const Model& model) {
  return analyses::schedule::read_pareto(formats::ResultFile(path, model));
}

}  // namespace ninefold
