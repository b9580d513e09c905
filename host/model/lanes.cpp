#include "host/model/lanes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "host/core/groups.hpp"
#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/model/place.hpp"

namespace ninefold {

void require_sound(const Model& model, const Placement& placement) {
  std::map<std::pair<std::size_t, std::size_t>, int> lines;
  std::map<std::string, std::string> lanes;
  std::vector<int> counts(model.tasks.size());
  for (const PlacedReplica& replica : placement.replicas) {
    if (replica.task >= model.tasks.size() || replica.processor >= model.processors.size())
      fail(place(placement.source, replica.line), "the index of the task or the processor is out of range");
    const auto refuse = [&](const std::string& cause) {
      fail(place(placement.source, replica.line, "task " + quote(model.tasks[replica.task].name)), cause);
    };
    const std::string& processor = model.processors[replica.processor].name;
    if (!wcet_on(model, model.tasks[replica.task].wcet, replica.processor))
      refuse("it has no WCET on " + quote(processor) + ", so it cannot run there");
    if (const auto [first, fresh] = lines.try_emplace({replica.task, replica.processor}, replica.line);
        !fresh)
      refuse(fmt::format("it stands on {} twice, first on line {}; a processor runs one replica of a task",
                         quote(processor), first->second));
    if (++counts[replica.task] > limits::replicas) refuse(limits::exceeded(limits::replicas, "replicas"));
    const std::string& spelling = lanes.try_emplace(lower(replica.lane), replica.lane).first->second;
    if (spelling != replica.lane)
      refuse("the lane " + quote(replica.lane) + " is also written " + quote(spelling) +
             "; spell it one way");
  }
}

bool listens(const Model& model, const Placement& placement, const PlacedReplica& target,
             const PlacedReplica& source, std::span<const PlacedReplica* const> sources) {
  if (target.lane.empty() || target.lane == source.lane) return true;
  const auto has_lane = [&](std::string_view lane) {
    return std::any_of(sources.begin(), sources.end(),
                       [&](const PlacedReplica* other) { return other->lane == lane; });
  };
  if (has_lane(target.lane)) return false;
  if (!has_lane("")) {
    fail(place(placement.source, target.line, "task " + quote(model.tasks[target.task].name)),
         fmt::format(
             "its lane {} has no replica of its predecessor {}; add one, or leave the lane of either empty",
             quote(target.lane), quote(model.tasks[source.task].name)));
  }
  return source.lane.empty();
}

bool has_unheard_beside(const Model& model, const Placement& placement, const PlacedReplica& target,
                        std::span<const PlacedReplica* const> sources) {
  const auto beside = std::ranges::find(sources, target.processor, &PlacedReplica::processor);
  return beside != sources.end() && !listens(model, placement, target, **beside, sources);
}

std::string crossing_lanes(const Model& model, const Placement& placement) {
  if (placement.replicas.empty()) return "";
  const Groups<PlacedReplica> rows(placement.replicas, &PlacedReplica::task, model.tasks.size());
  for (const Edge& edge : model.edges) {
    for (const PlacedReplica* target : rows[edge.to]) {
      if (!has_unheard_beside(model, placement, *target, rows[edge.from])) continue;
      return fmt::format("on {}, task {} of lane {} runs beside a replica of {} that is not of that lane",
                         quote(model.processors[target->processor].name), quote(model.tasks[edge.to].name),
                         quote(target->lane), quote(model.tasks[edge.from].name));
    }
  }
  return "";
}

}  // namespace ninefold
