#include <algorithm>
#include <bitset>
#include <cmath>

#include "host/analyses/schedule/check_parts.hpp"
#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/model/place.hpp"

namespace ninefold::analyses::schedule {
namespace {

void check_replicas(const ScheduleParts& parts, Findings& findings) {
  const Model& model = parts.model;
  for (std::size_t task = 0; task < model.tasks.size(); ++task) {
    if (parts.replicas[task].empty())
      findings.add("replica_missing", "task {} has no replica", quote(model.tasks[task].name));
    for (const Replica* replica : parts.replicas[task]) {
      if (parts.replica_on(task, replica->processor) != replica) {
        findings.add("replica_repeated", "{} stands twice", describe(model, *replica));
      }
      if (std::isnan(parts.duration(*replica)))
        findings.add("placement", "{} has no WCET, so it cannot run there", describe(model, *replica));
      if (replica->job != 0)
        findings.add("job_unexpected", "{} has no place in a single iteration", describe(model, *replica));
      if (!in_range(replica->start, replica->end)) {
        findings.add("time_range", "{} has a negative or infinite time", describe(model, *replica));
      }
    }
  }
}

/// A hop over a bus need not say where it gets off, so this follows all places that the data may be.
bool is_path(const Model& model, const Transfer& transfer) {
  if (transfer.hops.size() == 1 && !transfer.hops[0].via) {
    const std::vector<std::size_t>& ends = model.links[transfer.hops[0].link].connects;
    if (ends.size() == 2)
      return std::minmax(ends[0], ends[1]) == std::minmax(transfer.source, transfer.target);
  }
  std::bitset<limits::processors> at;
  at.set(transfer.source);
  for (const Hop& hop : transfer.hops) {
    if (hop.via) at &= std::bitset<limits::processors>().set(*hop.via);
    const std::vector<std::size_t>& members = model.links[hop.link].connects;
    const auto senders = std::count_if(members.begin(), members.end(), [&](std::size_t p) { return at[p]; });
    std::bitset<limits::processors> next;
    for (const std::size_t p : members) next[p] = senders > (at[p] ? 1 : 0);
    at = next;
  }
  return at[transfer.target];
}

void check_hops(const ScheduleParts& parts, const Transfer& transfer, Findings& findings) {
  const Model& model = parts.model;
  if (transfer.job != 0)
    findings.add("job_unexpected", "{} has no place in a single iteration", describe(model, transfer));
  if (!is_path(model, transfer))
    findings.add("path", "the hops of {} do not lead from the one to the other", describe(model, transfer));
  for (const Hop& hop : transfer.hops) {
    if (std::isnan(parts.duration(transfer, hop))) {
      findings.add("link_use", "{} uses {}, for which the edge has no time", describe(model, transfer),
                   quote(model.links[hop.link].name));
    }
    if (!in_range(hop.start, hop.end))
      findings.add("time_range", "{} has a negative or infinite time", describe(model, transfer));
  }
}

/// A transfer that a routed edge needs.
struct Need {
  Leg leg;
  std::size_t source;
  std::size_t target;

  friend bool operator==(const Need&, const Need&) = default;
};

void list_needed(const ScheduleParts& parts, std::size_t edge, std::vector<Need>& needed) {
  needed.clear();
  const std::size_t router = parts.routers[edge].front()->processor;
  for (const Replica* source : parts.replicas[parts.model.edges[edge].from]) {
    if (source->processor != router) needed.push_back({Leg::gather, source->processor, router});
  }
  for (const Replica* target : parts.replicas[parts.model.edges[edge].to]) {
    if (target->processor != router) needed.push_back({Leg::scatter, router, target->processor});
  }
}

/// Each replica needs a copy of the edge's data, from its own processor or from another.
void check_direct_edge(const ScheduleParts& parts, std::size_t edge, Findings& findings) {
  const Model& model = parts.model;
  const Edge& ends = model.edges[edge];
  std::bitset<limits::processors> served;
  for (const Transfer* transfer : parts.transfers[edge]) {
    served[transfer->target] = true;
    if (transfer->source == transfer->target || parts.replica_on(ends.from, transfer->source) == nullptr ||
        parts.replica_on(ends.to, transfer->target) == nullptr) {
      findings.add("transfer_unexpected", "{} does not lead from a replica to one on another processor",
                   describe(model, *transfer));
    } else {
      check_hops(parts, *transfer, findings);
    }
  }
  for (const Replica* target : parts.replicas[ends.to]) {
    if (served[target->processor] || parts.replica_on(ends.from, target->processor) != nullptr) continue;
    findings.add("transfer_missing", "{} gets no copy of the data of {}", describe(model, *target),
                 quote(model.tasks[ends.from].name));
  }
}

void check_edges(const ScheduleParts& parts, Findings& findings) {
  const Model& model = parts.model;
  std::vector<Need> needed;
  for (std::size_t edge = 0; edge < model.edges.size(); ++edge) {
    parts.meter.add(10);
    if (parts.direct) {
      check_direct_edge(parts, edge, findings);
      continue;
    }
    const std::size_t routers = parts.routers[edge].size();
    if (routers != 1) {
      findings.add(routers == 0 ? "router_missing" : "router_repeated",
                   "edge {} has {} routers instead of one", edge_name(model, model.edges[edge]), routers);
      continue;
    }
    list_needed(parts, edge, needed);
    for (const Transfer* transfer : parts.transfers[edge]) {
      const auto match =
          std::find(needed.begin(), needed.end(), Need{transfer->leg, transfer->source, transfer->target});
      if (match == needed.end()) {
        findings.add("transfer_unexpected", "{} is not needed, or stands twice", describe(model, *transfer));
        continue;
      }
      needed.erase(match);
      check_hops(parts, *transfer, findings);
    }
    for (const Need& need : needed)
      findings.add("transfer_missing", "{} is missing",
                   describe(model, Transfer{edge, need.leg, need.source, need.target}));
  }
}

}  // namespace

void check_structure(const ScheduleParts& parts, Findings& findings) {
  check_replicas(parts, findings);
  check_edges(parts, findings);
}

}  // namespace ninefold::analyses::schedule
