#include "host/analyses/fault_text.hpp"

#include <fmt/format.h>

#include "host/core/text.hpp"
#include "host/model/parts.hpp"
#include "host/model/place.hpp"
#include "host/model/quantity_text.hpp"
#include "host/model/rates.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::analyses {

namespace {

/// Those whose loss no figure counts.
std::string exempt_tasks(const Model& model, bool all_names) {
  const std::vector<bool> related = safety_related_tasks(model, Graph(model));
  std::vector<std::string> names;
  for (std::size_t task = 0; task < related.size(); ++task) {
    if (!related[task]) names.push_back(model.tasks[task].name);
  }
  return some_of(std::move(names), all_names ? SIZE_MAX : 6);
}

}  // namespace

std::string names_text(const Model& model, const std::vector<PlatformPart>& parts,
                       std::string_view last_joint, std::size_t most) {
  std::vector<std::string> names;
  names.reserve(parts.size());
  for (const PlatformPart part : parts) names.push_back(part_name(model, part));
  return names.empty() ? "none" : some_of(std::move(names), most, last_joint);
}

std::vector<std::pair<std::string, std::string>> fault_lines(const Model& model, const FaultFigures& figures,
                                                             bool all_names) {
  const auto names = [&](const std::vector<PlatformPart>& parts) {
    return all_names ? names_text(model, parts, " and ", SIZE_MAX) : names_text(model, parts);
  };
  std::vector<std::pair<std::string, std::string>> lines{
      {"single points of failure", names(figures.single_points)}};
  if (!figures.undetected_single_points.empty())
    lines.emplace_back("undetected single points", names(figures.undetected_single_points));
  if (figures.tolerates > 0) {
    lines.emplace_back(
        "tolerates", fmt::format("{}{} silent permanent fault{}", figures.tolerates_exact ? "" : "at least ",
                                 figures.tolerates.value_or(0), figures.tolerates == 1 ? "" : "s"));
  }
  if (const std::string exempt = exempt_tasks(model, all_names); !exempt.empty())
    lines.emplace_back("tasks that may be lost", exempt + " (not safety-related)");
  if (!figures.per_hour) return lines;
  const HourlyFailure& hourly = *figures.per_hour;
  const char* scope = hourly.permanent ? "" : ", from transient faults alone";
  const bool shows_bounds = rounded(hourly.low) != rounded(hourly.total) && !hourly.exact();
  lines.emplace_back("failures in operation",
                     (shows_bounds ? "at most " : "") + per_hour_text(hourly.total) + scope);
  if (shows_bounds) lines.emplace_back("proven lower bound", per_hour_text(hourly.low));
  if (hourly.without_lost_cycles) {
    lines.emplace_back("cycles that may be lost", fmt::format("{} in a row", model.lost_cycles));
    lines.emplace_back("if no cycle may be lost", per_hour_text(*hourly.without_lost_cycles) + scope);
  }
  return lines;
}

std::string loose_bounds_warning(const FaultFigures& figures) {
  if (!figures.per_hour || figures.per_hour->tight()) return "";
  return fmt::format(
      "the bounds on the failures per hour could not be closed in the work allowed: the figure lies from {} "
      "to {}, and the upper one is given",
      rounded(figures.per_hour->low), rounded(figures.per_hour->total));
}

std::string untimed_hop_warning(const Model& model, const Schedule& schedule) {
  // Few models have such an edge at all, and that is quicker to see.
  const auto timed = [](const Edge& edge) {
    return edge.time.empty() ? edge.data > 1e-200 : edge.time.everywhere() > Time(0);
  };
  if (std::all_of(model.edges.begin(), model.edges.end(), timed)) return "";
  std::vector<bool> related;
  for (const Transfer& transfer : schedule.transfers) {
    const Edge& edge = model.edges.at(transfer.edge);
    for (const Hop& hop : transfer.hops) {
      const Link& link = model.links.at(hop.link);
      if (!(link.failure_rate > 0) || time_on(model, edge, hop.link) != 0) continue;
      if (related.empty()) related = safety_related_tasks(model, Graph(model));
      if (!related[edge.to]) continue;
      return fmt::format(
          "the edge {} takes no time on the link {}, so it cannot suffer a transient fault there, whatever "
          "the link's failure rate; give such edges a time",
          edge_name(model, edge), quote(link.name));
    }
  }
  return "";
}

std::vector<std::string> mission_warnings(const Model& model, const FaultFigures& figures) {
  std::vector<std::string> texts;
  if (!figures.per_hour || !figures.per_hour->permanent || !model.mission_time || !model.time_unit)
    return texts;
  const std::string mission = long_time_text(model, *model.mission_time);
  const double cycles = model.mission_time->value() / cycle_time(model).value_or(0).value();
  // The method errs by half a period over the mission time, which is then more than 1%.
  if (cycles < 50) {
    texts.push_back(fmt::format(
        "the mission time of {} spans only {} period{}, so the failures per hour may be off by {:.0f}%; "
        "if you meant hours, write the unit, as in 10h",
        mission, rounded(cycles), cycles == 1 ? "" : "s", 50 / cycles));
  }
  const double fatal =
      *figures.per_hour->permanent * convert_time(model.mission_time->value(), *model.time_unit, TimeUnit::h);
  if (fatal > 0.1) {
    texts.push_back(fmt::format(
        "failure within the mission is not unlikely: permanent faults alone have a chance of {:.3g}%; the "
        "failures per hour are a mean that a longer mission can then lower, so judge the design by that "
        "chance",
        100 * fatal));
  }
  return texts;
}

}  // namespace ninefold::analyses
