#include "host/analyses/safety/paths.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <queue>
#include <set>

namespace ninefold::analyses::safety {

PathFinder::PathFinder(const Model& model, const Placement& placement, Style style)
    : model_(model),
      style_(style),
      lanes_on_(model.links.size()),
      links_(model.processors.size()),
      causes_(model.processors.size() + model.links.size()),
      lane_(causes_.size()),
      load_(causes_.size()),
      avoided_in_(causes_.size()) {
  std::vector<std::set<std::string_view>> lanes(model.processors.size());
  for (const PlacedReplica& replica : placement.replicas) {
    if (!replica.lane.empty()) lanes[replica.processor].insert(replica.lane);
  }
  for (std::size_t link = 0; link < model.links.size(); ++link) {
    std::map<std::string_view, int> members;
    for (const std::size_t processor : model.links[link].connects) {
      links_[processor].push_back(link);
      for (const std::string_view lane : lanes[processor]) lanes_on_[link] += ++members[lane] == 2 ? 1 : 0;
    }
  }
  for (std::size_t cause = 0; cause < model.common_causes.size(); ++cause) {
    for (const PlatformPart part : model.common_causes[cause].takes) causes_[place_of(part)].push_back(cause);
  }
}

std::size_t PathFinder::place_of(PlatformPart part) const {
  return part.index + (part.kind == PartKind::link ? model_.processors.size() : 0);
}

void PathFinder::begin_edge(std::size_t edge, std::vector<const PlacedReplica*> sources) {
  edge_ = edge;
  sources_ = std::move(sources);
  used_.clear();
}

void PathFinder::avoid(std::size_t place, std::size_t spared) {
  avoided_in_[place] = searches_;
  for (const std::size_t cause : causes_[place]) {
    if (std::find(causes_[spared].begin(), causes_[spared].end(), cause) != causes_[spared].end()) continue;
    for (const PlatformPart part : model_.common_causes[cause].takes) avoided_in_[place_of(part)] = searches_;
  }
}

/// By falling weight: what another copy needs, what another lane has, one more part, one new to the lane, one
/// that other lanes could need, and load.
double PathFinder::cost_of(std::size_t place, const std::string& lane) const {
  double cost = avoided_in_[place] != searches_ ? 1 : style_.detours ? 1e6 : 1.5;
  const std::size_t processors = model_.processors.size();
  if (!lane.empty() && lane_[place] != lane)
    cost +=
        !lane_[place].empty() ? 1e3 : 0.1 + (place < processors ? 0 : 0.02 * lanes_on_[place - processors]);
  const double share = total_load_ > 0 ? load_[place] / total_load_ : 0;
  return cost + 0.01 * (style_.spread ? share : 1 - share);
}

PathFinder::Tree PathFinder::search(const PlacedReplica& source,
                                    const std::vector<std::size_t>& targets) const {
  const std::size_t processors = model_.processors.size();
  Tree tree(processors);
  std::vector<double> cost(processors, INFINITY);
  std::priority_queue<std::pair<double, std::size_t>, std::vector<std::pair<double, std::size_t>>,
                      std::greater<>>
      open;
  open.emplace(cost[source.processor] = 0, source.processor);
  while (!open.empty()) {
    const auto [reached, sender] = open.top();
    open.pop();
    const double least = reached;
    if (std::all_of(targets.begin(), targets.end(),
                    [&](std::size_t target) { return cost[target] <= least; }))
      break;
    if (reached > cost[sender]) continue;
    const double relayed = reached + (sender == source.processor ? 0 : cost_of(sender, source.lane));
    for (const std::size_t link : links_[sender]) {
      if (!time_on(model_, model_.edges[edge_], link)) continue;
      const double further = relayed + cost_of(processors + link, source.lane);
      for (const std::size_t receiver : model_.links[link].connects) {
        if (further >= cost[receiver]) continue;
        tree[receiver] = Step{link, sender};
        open.emplace(cost[receiver] = further, receiver);
      }
    }
  }
  return tree;
}

PathFinder::Tree PathFinder::paths_from(const PlacedReplica& source,
                                        const std::vector<std::size_t>& targets) {
  ++searches_;
  for (const PlacedReplica* other : sources_) {
    if (other != &source) avoid(other->processor, source.processor);
  }
  for (const std::size_t place : used_) avoid(place, source.processor);
  Tree tree = search(source, targets);
  for (const std::size_t target : targets) {
    for (std::optional<Step> step = tree[target]; step; step = tree[step->sender]) {
      const std::size_t link = place_of({PartKind::link, step->link});
      const double time = time_on(model_, model_.edges[edge_], step->link).value();
      load_[link] += time;
      total_load_ += time;
      for (const std::size_t place : {link, step->sender}) {
        used_.push_back(place);
        if (lane_[place].empty()) lane_[place] = source.lane;
      }
    }
  }
  return tree;
}

}  // namespace ninefold::analyses::safety
