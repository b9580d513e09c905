#include "host/analyses/schedule/caveats.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "host/analyses/fault_text.hpp"
#include "host/model/lanes.hpp"
#include "host/model/quantity_text.hpp"
#include "host/model/rates.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::analyses::schedule {
namespace {

std::string untimed_hop(const Model& model, const ScheduleResult& result) {
  return untimed_hop_warning(model, result.schedule);
}

std::string loose_bounds(const Model& /*model*/, const ScheduleResult& result) {
  return result.faults ? loose_bounds_warning(*result.faults) : "";
}

std::string goal_missed_in_operation(const Model& model, const ScheduleResult& result) {
  if (!result.faults || !result.faults->per_hour || !model.time_unit || !result.goal ||
      result.goal_kind != GoalKind::failure_rate)
    return "";
  const double failures = result.faults->per_hour->total;
  const double goal = convert_time(*result.goal, TimeUnit::h, *model.time_unit);
  if (!(failures > goal * (1 + 1e-9))) return "";
  return fmt::format(
      "the goal of {}/h limits the rate per hour of busy time only; in an hour of operation this schedule "
      "fails {} times ({} FIT), which is more",
      rounded(goal), rounded(failures), rounded(failures * 1e9));
}

std::string single_points(const Model& model, const ScheduleResult& result) {
  if (!result.faults) return "the run was cut short before it had looked for single points of failure";
  const std::vector<PlatformPart>& parts = result.faults->single_points;
  if (parts.empty()) return "";
  return fmt::format("{} {} is a single point of failure; `ninefold safety` says why",
                     parts.size() > 1 ? "each of" : "the part", names_text(model, parts));
}

std::string undetected_faults(const Model& model, const ScheduleResult& result) {
  const bool counted = result.goal_kind == GoalKind::failure_per_hour;
  if (!result.faults || result.faults->undetected_single_points.empty() || (counted && !result.tolerate))
    return "";
  return fmt::format("the coverage of {} is below 1, so one undetected fault can fail the function; {}",
                     names_text(model, result.faults->undetected_single_points),
                     counted ? "the failures per hour count that, but the tolerance is of silent faults only"
                             : "the goal and the tolerance count silent faults only");
}

std::string transients_only(const Model& /*model*/, const ScheduleResult& result) {
  const bool partial = result.goal_kind == GoalKind::failure_per_hour && result.faults &&
                       result.faults->per_hour && !result.faults->per_hour->permanent;
  return partial ? "the model has no permanent rates, so the goal per hour is met for transient faults only"
                 : "";
}

std::string odd_mission(const Model& model, const ScheduleResult& result) {
  const std::vector<std::string> all =
      result.faults ? mission_warnings(model, *result.faults) : std::vector<std::string>{};
  return fmt::format("{}", fmt::join(all, "; "));
}

std::string crossed_lanes(const Model& model, const ScheduleResult& result) {
  const std::string crossing = crossing_lanes(model, result.placement);
  return crossing.empty() ? "" : crossing + "; the figures let it use that copy too, so build it that way";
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

std::vector<std::string> warnings_on(const Model& model, const std::vector<const ScheduleResult*>& results) {
  // A model with a period describes a system in operation, where parts also fail for good.
  return caveats_on(model, results, has_cycle_time(model));
}

std::vector<std::string> caveats_on(const Model& model, const std::vector<const ScheduleResult*>& results,
                                    bool with_single_points) {
  std::vector<std::string> texts;
  for (const Caveat caveat : {untimed_hop, goal_missed_in_operation, undetected_faults, transients_only,
                              odd_mission, loose_bounds, crossed_lanes})
    add_first(texts, model, results, caveat);
  if (!with_single_points) return texts;
  const auto exposed = std::ranges::count_if(
      results, [](const ScheduleResult* one) { return one->faults && !one->faults->single_points.empty(); });
  if (results.size() == 1 || exposed == 0) {
    add_first(texts, model, results, single_points);
  } else {
    texts.push_back(fmt::format("in {} of the {} runs, the design has a single point of failure", exposed,
                                results.size()));
  }
  return texts;
}

std::string iteration_note(bool table) {
  return std::string(
             "The failure rate is per busy time of all processors and links together, and is no figure per "
             "hour of operation. That rate and the failure probability count only transient faults, and ") +
         (table ? "an iteration is the hyperperiod." : "let no router fail.");
}

std::vector<const ScheduleResult*> runs_of(const ParetoResult& curve) {
  std::vector<const ScheduleResult*> runs;
  runs.reserve(curve.runs.size());
  for (const ParetoRun& run : curve.runs) runs.push_back(&run);
  return runs;
}

}  // namespace ninefold::analyses::schedule
