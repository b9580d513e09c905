#include <algorithm>
#include <set>

#include "host/analyses/schedule/check_parts.hpp"
#include "host/core/text.hpp"

namespace ninefold::analyses::schedule {
namespace {

void check_durations(const ScheduleParts& parts, Findings& findings) {
  const Model& model = parts.model;
  for (const Replica& replica : parts.schedule.replicas) {
    const double wcet = parts.duration(replica);
    if (lasts(replica.start, replica.end, wcet)) continue;
    findings.add("replica_duration", "{} runs from {} to {}, but its WCET is {}", describe(model, replica),
                 replica.start.value(), replica.end.value(), wcet);
  }
  for (const Transfer& transfer : parts.schedule.transfers) {
    Time arrived;
    for (const Hop& hop : transfer.hops) {
      const double length = parts.duration(transfer, hop);
      if (!lasts(hop.start, hop.end, length)) {
        findings.add("hop_duration", "{} holds {} from {} to {}, but takes {}", describe(model, transfer),
                     quote(model.links[hop.link].name), hop.start.value(), hop.end.value(), length);
      }
      if (earlier(hop.start, arrived)) {
        findings.add("hop_order", "{} enters {} at {}, before its last hop ends at {}",
                     describe(model, transfer), quote(model.links[hop.link].name), hop.start.value(),
                     arrived.value());
      }
      arrived = hop.end;
    }
  }
}

void check_precedence(const ScheduleParts& parts, std::size_t edge, Findings& findings) {
  const Model& model = parts.model;
  const Edge& ends = model.edges[edge];
  const auto wait_for = [&](const Replica* target, Time ready) {
    if (target == nullptr || !earlier(target->start, ready)) return;
    findings.add("replica_early", "{} starts at {}, before the data of {} is there at {}",
                 describe(model, *target), target->start.value(), quote(model.tasks[ends.from].name),
                 ready.value());
  };
  parts.meter.add(10 + 8 * parts.transfers[edge].size());
  Time fires;
  for (const Replica* source : parts.replicas[ends.from]) fires = std::max(fires, source->end);
  for (const Transfer* transfer : parts.transfers[edge]) {
    if (transfer->leg == Leg::scatter) continue;
    const Time sent = transfer->hops.front().start;
    const Time produced = parts.replica_on(ends.from, transfer->source)->end;
    if (earlier(sent, produced)) {
      findings.add(parts.direct ? "transfer_early" : "gather_early",
                   "{} starts at {}, before its replica ends at {}", describe(model, *transfer), sent.value(),
                   produced.value());
    }
    fires = std::max(fires, transfer->hops.back().end);
    // Any one copy may be the only one to come, so a replica waits for all.
    if (parts.direct) wait_for(parts.replica_on(ends.to, transfer->target), transfer->hops.back().end);
  }
  if (parts.direct) {
    // A replica need not wait for the one on its own processor if it has another copy.
    const auto transfers = parts.transfers[edge];
    for (const Replica* source : parts.replicas[ends.from]) {
      if (std::none_of(transfers.begin(), transfers.end(),
                       [&](const Transfer* transfer) { return transfer->target == source->processor; }))
        wait_for(parts.replica_on(ends.to, source->processor), source->end);
    }
    return;
  }
  wait_for(parts.replica_on(ends.to, parts.routers[edge].front()->processor), fires);
  for (const Transfer* transfer : parts.transfers[edge]) {
    if (transfer->leg != Leg::scatter) continue;
    const Time sent = transfer->hops.front().start;
    if (earlier(sent, fires)) {
      findings.add("scatter_early", "{} starts at {}, before its router fires at {}",
                   describe(model, *transfer), sent.value(), fires.value());
    }
    wait_for(parts.replica_on(ends.to, transfer->target), transfer->hops.back().end);
  }
}

void check_repeats(const ScheduleParts& parts, const Transmissions& transmissions, Findings& findings) {
  std::set<std::vector<std::size_t>> seen;
  for (std::size_t edge = 0; edge < parts.model.edges.size(); ++edge) {
    const auto transfers = parts.transfers[edge];
    if (std::none_of(transfers.begin(), transfers.end(),
                     [&](const Transfer* one) { return parts.repeats(*one, 0); }))
      continue;
    seen.clear();
    for (const Transfer* transfer : transfers) {
      parts.meter.add(40);
      std::vector<std::size_t> way{transfer->target};
      for (std::size_t h = 0; h < transfer->hops.size(); ++h) way.push_back(transmissions.of(*transfer, h));
      if (!seen.insert(std::move(way)).second)
        findings.add("transfer_unexpected", "{} stands twice", describe(parts.model, *transfer));
    }
  }
}

/// In a table that repeats after `cycle`, all stays are put into one turn, and those that reach the next into
/// that too. Messages give the times as they are written.
std::vector<std::pair<Occupation, Occupation>> clashes(std::vector<Occupation> stays,
                                                       std::optional<double> cycle, const WorkMeter& meter) {
  if (!cycle ||
      std::all_of(stays.begin(), stays.end(), [&](const Occupation& own) { return own.end <= *cycle; }))
    return overlaps(std::move(stays), meter);
  double last_turn = 1;
  for (const Occupation& own : stays)
    last_turn = std::max(last_turn, std::floor(own.start.value() / *cycle) + 1);
  std::vector<Occupation> turned;
  for (std::size_t i = 0; i < stays.size(); ++i) {
    // Upwards, so that the rounding of the sums counts as rounding.
    for (const double turn : {last_turn, last_turn + 1}) {
      const double shift = (turn - std::floor(stays[i].start.value() / *cycle)) * *cycle;
      turned.push_back({stays[i].resource, stays[i].start.value() + shift, stays[i].end.value() + shift, i});
    }
  }
  std::set<std::pair<std::size_t, std::size_t>> seen;
  std::vector<std::pair<Occupation, Occupation>> found;
  for (const auto& [first, second] : overlaps(std::move(turned), meter)) {
    if (seen.emplace(first.owner, second.owner).second)
      found.emplace_back(stays[first.owner], stays[second.owner]);
  }
  return found;
}

void check_overlaps(const ScheduleParts& parts, std::optional<double> cycle, Findings& findings) {
  const Model& model = parts.model;
  const Schedule& schedule = parts.schedule;
  std::vector<Occupation> runs;
  runs.reserve(schedule.replicas.size());
  for (const Replica& replica : schedule.replicas)
    runs.push_back({replica.processor, replica.start, replica.end, runs.size()});
  for (const auto& [first, second] : clashes(std::move(runs), cycle, parts.meter)) {
    findings.add("processor_overlap", "{} starts at {}, while {} runs until {}",
                 describe(model, schedule.replicas[second.owner]), second.start.value(),
                 describe(model, schedule.replicas[first.owner]), first.end.value());
  }
  std::vector<Occupation> hops;
  hops.reserve(schedule.transfers.size());
  for (std::size_t i = 0; i < schedule.transfers.size(); ++i) {
    for (std::size_t h = 0; h < schedule.transfers[i].hops.size(); ++h) {
      const Hop& hop = schedule.transfers[i].hops[h];
      // A hop of no length carries nothing, and so is in nobody's way.
      if (hop.end > hop.start && !parts.repeats(schedule.transfers[i], h))
        hops.push_back({hop.link, hop.start, hop.end, i});
    }
  }
  for (const auto& [first, second] : clashes(std::move(hops), cycle, parts.meter)) {
    findings.add("link_overlap", "{} enters {} at {}, while {} holds it until {}",
                 describe(model, schedule.transfers[second.owner]), quote(model.links[first.resource].name),
                 second.start.value(), describe(model, schedule.transfers[first.owner]), first.end.value());
  }
}

}  // namespace

void check_timing(const ScheduleParts& parts, Findings& findings) {
  check_durations(parts, findings);
  for (std::size_t edge = 0; edge < parts.model.edges.size(); ++edge) check_precedence(parts, edge, findings);
  if (parts.transmissions) check_repeats(parts, *parts.transmissions, findings);
  check_overlaps(parts, std::nullopt, findings);
}

void check_occupation(const ScheduleParts& parts, double hyperperiod, Findings& findings) {
  check_durations(parts, findings);
  if (parts.transmissions) check_repeats(parts, *parts.transmissions, findings);
  check_overlaps(parts, hyperperiod, findings);
}

}  // namespace ninefold::analyses::schedule
