#include "host/analyses/schedule/flat/lanes.hpp"

#include <algorithm>

#include "host/model/transmissions.hpp"

namespace ninefold::analyses::schedule::flat {
namespace {

/// One lane as a model of its own, and where its elements stand in the whole.
struct Lane {
  Model model;
  std::vector<std::size_t> processors;
  std::vector<std::size_t> links;
  std::vector<std::size_t> tasks;
  std::vector<std::size_t> edges;
};

void add_platform(const Model& whole, const Split& split, int number, Lane& lane) {
  std::vector<std::size_t> own(whole.processors.size());
  for (std::size_t p = 0; p < own.size(); ++p) {
    if (split[p] != number) continue;
    own[p] = lane.processors.size();
    lane.processors.push_back(p);
    lane.model.processors.push_back(whole.processors[p]);
  }
  for (std::size_t l = 0; l < whole.links.size(); ++l) {
    Link link = whole.links[l];
    std::erase_if(link.connects, [&](std::size_t p) { return split[p] != number; });
    if (split[own.size() + l] != number || link.connects.size() < 2) continue;
    for (std::size_t& p : link.connects) p = own[p];
    lane.links.push_back(l);
    lane.model.links.push_back(std::move(link));
  }
}

/// A time that holds everywhere stays one, and so keeps its speeds.
Timing within(const Timing& timing, const std::vector<std::size_t>& places) {
  if (timing.entries().empty()) return timing;
  std::vector<Timing::Entry> entries;
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (const std::optional<Time> time = timing.on(places[i])) entries.push_back({i, *time});
  }
  return Timing(std::move(entries));
}

std::optional<Lane> lane_of(const Request& request, const std::vector<TaskRules>& rules, const Split& split,
                            int number) {
  const Model& whole = request.model;
  Lane lane;
  add_platform(whole, split, number, lane);
  std::vector<bool> inside(rules.size());
  for (const int task : request.graph.order) {
    const TaskRules& own = rules[task];
    const std::span<const int> edges = request.graph.in.of(task);
    inside[task] =
        (own.vital || own.counts || number == 0) &&
        std::any_of(own.hosts.begin(), own.hosts.end(), [&](int p) { return split[p] == number; }) &&
        std::all_of(edges.begin(), edges.end(), [&](int edge) { return inside[whole.edges[edge].from]; });
  }
  std::vector<std::size_t> own(rules.size());
  for (std::size_t task = 0; task < rules.size(); ++task) {
    if (!inside[task]) continue;
    request.run.context().spend(10 * lane.processors.size());
    std::vector<Timing::Entry> allowed;
    for (std::size_t i = 0; i < lane.processors.size(); ++i) {
      if (std::binary_search(rules[task].hosts.begin(), rules[task].hosts.end(),
                             static_cast<int>(lane.processors[i])))
        allowed.push_back({i, wcet_on(whole, whole.tasks[task].wcet, lane.processors[i]).value()});
    }
    own[task] = lane.tasks.size();
    lane.tasks.push_back(task);
    lane.model.tasks.push_back({whole.tasks[task].name, Timing(std::move(allowed))});
  }
  for (std::size_t e = 0; e < whole.edges.size(); ++e) {
    const Edge& edge = whole.edges[e];
    if (!inside[edge.to]) continue;
    lane.edges.push_back(e);
    lane.model.edges.push_back({own[edge.from], own[edge.to], within(edge.time, lane.links), edge.data});
    // It would pass for an edge of no time.
    if (!edge.time.empty() && lane.model.edges.back().time.empty() && !lane.links.empty())
      return std::nullopt;
  }
  return lane.tasks.empty() ? std::nullopt : std::optional(std::move(lane));
}

/// With one replica of each task, an edge's gather and scatter are one path, once its loops are cut out.
void add_without_routers(const Lane& lane, const Schedule& routed, Schedule& whole) {
  std::vector<std::size_t> host(lane.tasks.size());
  for (const Replica& replica : routed.replicas)
    whole.replicas.push_back({lane.tasks[replica.task],
                              lane.processors[host[replica.task] = replica.processor], replica.start,
                              replica.end});
  std::vector<std::vector<Hop>> paths(lane.edges.size());
  for (const Leg leg : {Leg::gather, Leg::scatter}) {
    for (const Transfer& transfer : routed.transfers) {
      std::vector<Hop>& path = paths[transfer.edge];
      for (std::size_t h = 0; transfer.leg == leg && h < transfer.hops.size(); ++h) {
        const Hop hop{lane.links[transfer.hops[h].link], transfer.hops[h].start, transfer.hops[h].end,
                      lane.processors[sender_of(lane.model, transfer, h).value()]};
        path.erase(std::find_if(path.begin(), path.end(), [&](const Hop& one) { return one.via == hop.via; }),
                   path.end());
        path.push_back(hop);
      }
    }
  }
  for (std::size_t e = 0; e < paths.size(); ++e) {
    const std::size_t source = lane.processors[host[lane.model.edges[e].from]];
    const std::size_t target = lane.processors[host[lane.model.edges[e].to]];
    std::vector<Hop>& path = paths[e];
    path.erase(std::find_if(path.begin(), path.end(), [&](const Hop& one) { return one.via == target; }),
               path.end());
    if (source != target)
      whole.transfers.push_back({lane.edges[e], Leg::direct, source, target, std::move(path)});
  }
}

}  // namespace

Schedule separate_lanes(const Request& request, const std::vector<TaskRules>& rules, LaneShape shape,
                        const std::function<Schedule(const Model&)>& scheduler) {
  const Split split = split_platform(request, rules, shape);
  Schedule whole;
  for (int number = 0; number < shape.count && !split.empty(); ++number) {
    const std::optional<Lane> lane = lane_of(request, rules, split, number);
    const Schedule routed = lane ? scheduler(lane->model) : Schedule{};
    if (!lane || routed.replicas.empty()) return {};
    add_without_routers(*lane, routed, whole);
  }
  return whole;
}

}  // namespace ninefold::analyses::schedule::flat
