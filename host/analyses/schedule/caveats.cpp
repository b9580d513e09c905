#include "host/analyses/schedule/caveats.hpp"

#include <fmt/format.h>

#include "host/core/text.hpp"
#include "host/model/place.hpp"
#include "host/model/unit_conversion.hpp"
#include "host/output/table.hpp"

namespace ninefold::analyses::schedule {
namespace {

using output::rounded;

std::string untimed_hop(const Model& model, const ScheduleResult& result) {
  for (const Transfer& transfer : result.schedule.transfers) {
    for (const Hop& hop : transfer.hops) {
      const Link& link = model.links.at(hop.link);
      if (!(link.failure_rate > 0) || time_on(model, model.edges.at(transfer.edge), hop.link) != 0) continue;
      return fmt::format(
          "the edge {} takes no time on the link {}, so it cannot suffer a transient fault there, whatever "
          "the "
          "link's failure rate; give such edges a time",
          edge_name(model, model.edges[transfer.edge]), quote(link.name));
    }
  }
  return "";
}

std::string goal_missed_in_operation(const Model& model, const ScheduleResult& result) {
  const std::optional<double> losses = losses_per_hour(model, result.figures);
  if (!losses || !model.time_unit || !result.goal || result.goal_kind != GoalKind::failure_rate) return "";
  const double goal = convert_time(*result.goal, TimeUnit::h, *model.time_unit);
  if (!(*losses > goal * (1 + 1e-9))) return "";
  return fmt::format(
      "the goal of {}/h limits the rate per hour of busy time only; in an hour of operation this schedule "
      "fails {} "
      "times ({} FIT), which is more",
      rounded(goal), rounded(*losses), rounded(*losses * 1e9));
}

/// Those that are plain to see. A link or a relay may be one too.
std::string single_points(const Model& model, const ScheduleResult& result) {
  std::vector<int> replicas(model.tasks.size());
  std::vector<bool> single(model.processors.size());
  for (const Replica& replica : result.schedule.replicas) ++replicas.at(replica.task);
  for (const Replica& replica : result.schedule.replicas)
    single.at(replica.processor) = single.at(replica.processor) || replicas[replica.task] == 1;
  for (const Router& router : result.schedule.routers) single.at(router.processor) = true;
  std::vector<std::string_view> names;
  for (std::size_t p = 0; p < single.size(); ++p) {
    if (single[p]) names.emplace_back(model.processors[p].name);
  }
  if (names.empty()) return "";
  const std::string more = fmt::format("{} more", names.size() - 8);
  if (names.size() > 9) {
    names.resize(8);
    names.emplace_back(more);
  }
  return fmt::format(
      "a processor that hosts a router or a task's only replica is a single point of failure: here {}",
      list_of(names, " and "));
}

using Caveat = std::string (*)(const Model&, const ScheduleResult&);

void add_first(std::vector<std::string>& texts, const Model& model,
               const std::vector<const ScheduleResult*>& results, Caveat caveat) {
  for (std::size_t i = 0; i < results.size(); ++i) {
    const std::string text = results[i]->schedule.replicas.empty() ? "" : caveat(model, *results[i]);
    if (!text.empty())
      return texts.push_back(results.size() > 1 ? fmt::format("in run {}, {}", i + 1, text) : text);
  }
}

}  // namespace

std::string busy_rate_text(const Model& model, Rate rate) {
  std::string text = output::with_unit(model, rate) + " of busy time";
  if (!model.time_unit || model.time_unit == TimeUnit::h) return text;
  return text + " (" + rounded(convert_time(rate.value(), TimeUnit::h, *model.time_unit)) +
         "/h of busy time)";
}

std::optional<double> losses_per_hour(const Model& model, const ScheduleFigures& figures) {
  if (!model.period || !model.time_unit || figures.makespan.value() > model.period->value() * (1 + 1e-12))
    return std::nullopt;
  return figures.failure_probability.value() /
         convert_time(model.period->value(), *model.time_unit, TimeUnit::h);
}

std::vector<std::string> warnings_on(const Model& model, const std::vector<const ScheduleResult*>& results) {
  std::vector<std::string> texts;
  add_first(texts, model, results, untimed_hop);
  add_first(texts, model, results, goal_missed_in_operation);
  // A model with a period describes a system in operation, where parts also fail for good.
  if (model.period) add_first(texts, model, results, single_points);
  return texts;
}

std::vector<std::string> caveats_on(const Model& model, const std::vector<const ScheduleResult*>& results) {
  std::vector<std::string> texts{
      "the failure rate is per busy time of all processors and links together, and is no figure per hour of "
      "operation",
      "only transient faults are counted, and routers never fail"};
  for (const Caveat caveat : {single_points, untimed_hop, goal_missed_in_operation})
    add_first(texts, model, results, caveat);
  return texts;
}

std::vector<const ScheduleResult*> runs_of(const ParetoResult& curve) {
  std::vector<const ScheduleResult*> runs;
  runs.reserve(curve.runs.size());
  for (const ParetoRun& run : curve.runs) runs.push_back(&run);
  return runs;
}

}  // namespace ninefold::analyses::schedule
