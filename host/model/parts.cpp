#include "host/model/parts.hpp"

#include <algorithm>

#include "host/core/text.hpp"
#include "host/model/place.hpp"
#include "ninefold/error.hpp"

namespace ninefold {
namespace {

constexpr std::string_view link_prefix = "link ";

template <class Element>
std::optional<std::size_t> position_of(const std::vector<Element>& all, std::string_view name) {
  const auto found =
      std::find_if(all.begin(), all.end(), [&](const Element& one) { return one.name == name; });
  return found == all.end() ? std::nullopt : std::optional<std::size_t>(found - all.begin());
}

}  // namespace

std::vector<PlatformPart> all_parts(const Model& model) {
  std::vector<PlatformPart> parts;
  parts.reserve(model.processors.size() + model.links.size() + model.common_causes.size());
  for (std::size_t i = 0; i < model.processors.size(); ++i) parts.push_back({PartKind::processor, i});
  for (std::size_t i = 0; i < model.links.size(); ++i) parts.push_back({PartKind::link, i});
  for (std::size_t i = 0; i < model.common_causes.size(); ++i) parts.push_back({PartKind::common_cause, i});
  return parts;
}

std::string part_name(const Model& model, PlatformPart part) {
  if (part.kind == PartKind::processor) return model.processors.at(part.index).name;
  if (part.kind == PartKind::common_cause) return model.common_causes.at(part.index).name;
  const std::string& name = model.links.at(part.index).name;
  return position_of(model.processors, name) ? std::string(link_prefix) + name : name;
}

PlatformPart part_named(const Model& model, std::string_view name) {
  if (const auto index = position_of(model.processors, name)) return {PartKind::processor, *index};
  if (const auto index = position_of(model.links, name)) return {PartKind::link, *index};
  if (const auto index = position_of(model.common_causes, name)) return {PartKind::common_cause, *index};
  if (name.starts_with(link_prefix)) {
    if (const auto index = position_of(model.links, name.substr(link_prefix.size())))
      return {PartKind::link, *index};
  }
  std::vector<std::string_view> known;
  known.reserve(model.processors.size() + model.links.size());
  for (const Processor& processor : model.processors) known.emplace_back(processor.name);
  for (const Link& link : model.links) known.emplace_back(link.name);
  throw InputError("there is no processor or link " + quote(name) + suggestion(name, known));
}

std::string place(const Model& model, PlatformPart part) {
  if (part.kind == PartKind::processor) return place(model, model.processors[part.index]);
  if (part.kind == PartKind::link) return place(model, model.links[part.index]);
  return place(model, model.common_causes[part.index]);
}

std::optional<Rate> permanent_rate_of(const Model& model, PlatformPart part) {
  if (part.kind == PartKind::processor) return model.processors[part.index].permanent_rate;
  if (part.kind == PartKind::link) return model.links[part.index].permanent_rate;
  const CommonCause& cause = model.common_causes[part.index];
  if (!cause.beta) return cause.rate;
  std::optional<Rate> largest;
  for (const PlatformPart taken : cause.takes) largest = std::max(largest, permanent_rate_of(model, taken));
  return largest ? std::optional<Rate>(*cause.beta * largest->value()) : std::nullopt;
}

std::optional<Rate> transient_rate_of(const Model& model, PlatformPart part) {
  if (part.kind == PartKind::common_cause) return 0;
  return part.kind == PartKind::processor ? model.processors[part.index].failure_rate
                                          : model.links[part.index].failure_rate;
}

double coverage_of(const Model& model, PlatformPart part) {
  if (part.kind == PartKind::common_cause) return 1;
  return part.kind == PartKind::processor ? model.processors[part.index].coverage
                                          : model.links[part.index].coverage;
}

bool require_permanent_rates(const Model& model) {
  const std::vector<PlatformPart> parts = all_parts(model);
  const auto has_rate = [&](PlatformPart part) { return permanent_rate_of(model, part).has_value(); };
  const auto with = std::find_if(parts.begin(), parts.end(), has_rate);
  if (with == parts.end()) return false;
  if (const auto without = std::find_if_not(parts.begin(), parts.end(), has_rate); without != parts.end()) {
    const std::string since = ", though " + quote(part_name(model, *with)) + " has a permanent rate; ";
    fail(place(model, *without),
         without->kind == PartKind::common_cause
             ? "it has no rate or beta" + since +
                   "give one, even if it is 0, or pass --common-causes NAME=A+B@RATE"
             : "it has no permanent_rate" + since + "give one, even if it is 0, or pass --" +
                   (without->kind == PartKind::link ? "link" : "processor") + "-permanent-rate");
  }
  if (!model.mission_time) {
    fail(
        place(model),
        "permanent rates need a mission_time, the longest time until a dead part is found and repaired; give "
        "one in the model, or pass --mission-time");
  }
  return true;
}

std::vector<bool> safety_related_tasks(const Model& model, const Graph& graph) {
  std::vector<bool> related(model.tasks.size());
  std::vector<std::size_t> open;
  const auto reach = [&](std::size_t task) {
    if (!related[task]) open.push_back(task);
    related[task] = true;
  };
  for (std::size_t task = 0; task < related.size(); ++task) {
    if (model.tasks[task].safety_related) reach(task);
  }
  if (open.size() == related.size()) return related;
  while (!open.empty()) {
    const std::size_t task = open.back();
    open.pop_back();
    for (const int edge : graph.in.of(task)) reach(model.edges[edge].from);
  }
  return related;
}

}  // namespace ninefold
