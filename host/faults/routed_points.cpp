#include "host/faults/routed_points.hpp"

#include <bitset>

#include "host/core/groups.hpp"
#include "host/model/parts.hpp"
#include "host/model/transmissions.hpp"

namespace ninefold::faults {
namespace {

/// A bit for each of `all_parts`: those whose death alone has some effect.
using Parts = std::bitset<128>;

/// By processor and then by link: itself and its common causes.
std::vector<Parts> killers_of(const Model& model) {
  std::vector<Parts> killers(model.processors.size() + model.links.size());
  for (std::size_t place = 0; place < killers.size(); ++place) killers[place].set(place);
  for (std::size_t cause = 0; cause < model.common_causes.size(); ++cause) {
    for (const PlatformPart taken : model.common_causes[cause].takes)
      killers[taken.index + (taken.kind == PartKind::link ? model.processors.size() : 0)].set(killers.size() +
                                                                                              cause);
  }
  return killers;
}

}  // namespace

std::optional<FaultFigures> routed_tolerance(const Model& model, const Graph& graph,
                                             const Schedule& schedule) {
  const std::size_t processors = model.processors.size();
  if (schedule.routers.empty() ||
      processors + model.links.size() + model.common_causes.size() > Parts().size())
    return std::nullopt;
  const std::vector<bool> related = safety_related_tasks(model, graph);
  const Groups<Replica> replicas(schedule.replicas, &Replica::task, model.tasks.size());
  const Groups<Transfer> transfers(schedule.transfers, &Transfer::edge, model.edges.size());
  std::vector<std::size_t> routers(model.edges.size());
  for (const Router& router : schedule.routers) routers[router.edge] = router.processor;
  const std::vector<Parts> killers = killers_of(model);

  Parts used;
  Parts fatal;
  bool any_router = false;
  const auto on_the_way = [&](const Transfer& transfer) {
    Parts parts;
    for (std::size_t h = 0; h < transfer.hops.size(); ++h) {
      parts |= killers[processors + transfer.hops[h].link];
      if (h > 0) parts |= killers[sender_of(model, transfer, h).value()];
    }
    used |= parts;
    return parts;
  };
  // What loses each router, and each replica of the task at hand, by its processor.
  std::vector<Parts> router_lost(model.edges.size());
  std::vector<Parts> lost(processors);
  for (const int task : graph.order) {
    if (!related[task]) continue;
    Parts inputs;
    for (const int edge : graph.in.of(task)) inputs |= router_lost[edge];
    for (const Replica* replica : replicas[task]) {
      used |= killers[replica->processor];
      lost[replica->processor] = killers[replica->processor] | inputs;
    }
    for (const int edge : graph.in.of(task)) {
      for (const Transfer* transfer : transfers[edge]) {
        if (transfer->leg == Leg::scatter) lost[transfer->target] |= on_the_way(*transfer);
      }
    }
    Parts all = ~Parts();
    for (const Replica* replica : replicas[task]) all &= lost[replica->processor];
    fatal |= all;
    for (const int edge : graph.out.of(task)) {
      if (!related[model.edges[edge].to]) continue;
      Parts starved = ~Parts();
      for (const Replica* replica : replicas[task]) {
        if (replica->processor == routers[edge]) starved = lost[replica->processor];
      }
      for (const Transfer* transfer : transfers[edge]) {
        if (transfer->leg == Leg::gather) starved &= lost[transfer->source] | on_the_way(*transfer);
      }
      used |= killers[routers[edge]];
      router_lost[edge] = killers[routers[edge]] | starved;
      any_router = true;
    }
  }
  if (!any_router) return std::nullopt;

  FaultFigures figures;
  figures.tolerates = 0;
  const std::vector<PlatformPart> parts = all_parts(model);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (fatal[i]) figures.single_points.push_back(parts[i]);
    if (used[i] && coverage_of(model, parts[i]) < 1) figures.undetected_single_points.push_back(parts[i]);
  }
  return figures;
}

}  // namespace ninefold::faults
