#include "host/analyses/schedule/timetable.hpp"

#include <algorithm>
#include <tuple>

#include "kernels/common/plan_view.hpp"
#include "kernels/common/timeline.hpp"

namespace ninefold::analyses::schedule {
namespace {

using kernels::Entry;
using kernels::EntryKind;

/// The task whose replica the entry is, or serves.
int task_of(const kernels::ScheduleProblem& problem, const Entry& entry) {
  if (entry.kind == EntryKind::replica) return entry.subject;
  return entry.kind == EntryKind::gather ? problem.edges[entry.subject].from
                                         : problem.edges[entry.subject].to;
}

std::vector<kernels::ReplicaSet> hosts_of(const kernels::ScheduleProblem& problem,
                                          const kernels::Timetable& table) {
  std::vector<kernels::ReplicaSet> hosts(problem.tasks);
  for (const Entry& entry : table.entries) {
    if (entry.kind == EntryKind::replica) kernels::insert(hosts[entry.subject], entry.processor);
  }
  return hosts;
}

}  // namespace

std::vector<Entry> by_time(const Graph& graph, const kernels::ScheduleProblem& problem,
                           const std::vector<TimedEntry>& timed, const WorkMeter& meter) {
  std::vector<int> depth(problem.tasks);
  for (int i = 0; i < problem.tasks; ++i) depth[graph.order[i]] = i;
  // Entries that take no time may share a moment, and then go by precedence.
  std::vector<std::tuple<double, double, int, int>> keys;
  keys.reserve(timed.size());
  for (const auto& [start, end, entry] : timed) {
    const int phase = entry.kind == EntryKind::scatter ? 0 : entry.kind == EntryKind::replica ? 1 : 2;
    keys.emplace_back(start, end, 3 * depth[task_of(problem, entry)] + phase, static_cast<int>(keys.size()));
  }
  std::sort(keys.begin(), keys.end(), meter.counting(std::less{}));
  std::vector<Entry> entries;
  entries.reserve(keys.size());
  for (const auto& key : keys) entries.push_back(timed[std::get<3>(key)].entry);
  return entries;
}

kernels::Timetable timetable_of(const Graph& graph, const kernels::ScheduleProblem& problem,
                                const Schedule& schedule, const WorkMeter& meter) {
  kernels::Timetable table{{}, std::vector<std::uint8_t>(problem.edge_count)};
  for (const Router& router : schedule.routers)
    table.routers[router.edge] = static_cast<std::uint8_t>(router.processor);
  std::vector<TimedEntry> timed;
  const auto add = [&](Time start, Time end, std::size_t subject, std::size_t link, std::size_t processor,
                       EntryKind kind) {
    meter.add(10);
    timed.push_back(
        {start.value(),
         end.value(),
         {static_cast<int>(subject), static_cast<int>(link), static_cast<std::uint8_t>(processor), kind}});
  };
  for (const auto& [task, processor, start, end, job] : schedule.replicas) {
    add(start, end, task, problem.links, processor, EntryKind::replica);
    for (const int edge : graph.in.of(task)) {
      if (table.routers[edge] == processor)
        add(start, start, edge, problem.links, processor, EntryKind::scatter);
    }
    for (const int edge : graph.out.of(task)) {
      if (table.routers[edge] == processor) add(end, end, edge, problem.links, processor, EntryKind::gather);
    }
  }
  for (const Transfer& transfer : schedule.transfers) {
    const bool gather = transfer.leg == Leg::gather;
    for (const Hop& hop : transfer.hops) {
      add(hop.start, hop.end, transfer.edge, hop.link, gather ? transfer.source : transfer.target,
          gather ? EntryKind::gather : EntryKind::scatter);
    }
  }
  table.entries = by_time(graph, problem, timed, meter);
  return table;
}

Schedule lay_out(const kernels::ScheduleProblem& problem, const kernels::Timetable& table,
                 const WorkMeter& meter) {
  const std::vector<kernels::ReplicaSet> hosts = hosts_of(problem, table);
  const auto slots = static_cast<std::size_t>(problem.max_replicas);
  std::vector<double> processor_free(problem.processors);
  std::vector<double> link_free(problem.links);
  std::vector<double> fires(problem.edge_count);
  // By replica: when its data is there, and then when it ends.
  std::vector<double> clocks(problem.tasks * slots);
  // By edge, leg and slot: the number of its transfer, once that has a hop.
  std::vector<int> transfer_of(2 * slots * problem.edge_count, -1);
  Schedule schedule;
  for (const Entry& entry : table.entries) {
    meter.add(20);
    const int task = task_of(problem, entry);
    const auto slot = static_cast<std::size_t>(kernels::position_in(hosts[task], entry.processor));
    double& clock = clocks[task * slots + slot];
    const auto subject = static_cast<std::size_t>(entry.subject);
    if (entry.kind == EntryKind::replica) {
      const double start = std::max(clock, processor_free[entry.processor]);
      clock = processor_free[entry.processor] = start + problem.wcet_of(task, entry.processor);
      schedule.replicas.push_back({subject, entry.processor, start, clock});
      continue;
    }
    const bool gather = entry.kind == EntryKind::gather;
    double time = gather ? clock : fires[subject];
    if (entry.link != problem.links) {
      int& number = transfer_of[(2 * subject + (gather ? 0 : 1)) * slots + slot];
      if (number < 0) {
        number = static_cast<int>(schedule.transfers.size());
        const std::size_t router = table.routers[subject];
        schedule.transfers.push_back(gather ? Transfer{subject, Leg::gather, entry.processor, router}
                                            : Transfer{subject, Leg::scatter, router, entry.processor});
      }
      std::vector<Hop>& hops = schedule.transfers[number].hops;
      const kernels::PackedEdge& edge = problem.edges[subject];
      const double duration = edge.amount * problem.link_weight[edge.weights + entry.link];
      // A hop of no length is in nobody's way.
      const double start =
          std::max(hops.empty() ? time : hops.back().end.value(), duration > 0 ? link_free[entry.link] : 0);
      time = start + duration;
      if (duration > 0) link_free[entry.link] = time;
      hops.push_back({static_cast<std::size_t>(entry.link), start, time});
    }
    double& next = gather ? fires[subject] : clock;
    next = std::max(next, time);
  }
  for (std::size_t edge = 0; edge < table.routers.size(); ++edge)
    schedule.routers.push_back({edge, table.routers[edge]});
  return schedule;
}

void gather_stray_routers(const kernels::ScheduleProblem& problem, kernels::Timetable& table) {
  const std::vector<kernels::ReplicaSet> hosts = hosts_of(problem, table);
  for (int e = 0; e < problem.edge_count; ++e) {
    const kernels::ReplicaSet& sources = hosts[problem.edges[e].from];
    const auto* last = sources.processor.begin() + sources.count;
    const auto* shared = std::find_if(sources.processor.begin(), last, [&](int p) {
      return kernels::position_in(hosts[problem.edges[e].to], p) >= 0;
    });
    table.routers[e] = shared != last ? *shared : sources.processor[0];
  }
  const kernels::ScheduleView view = problem.view(kernels::InPlace{});
  std::vector<Entry> entries;
  const auto send = [&](int edge, std::uint8_t processor, EntryKind kind) {
    const int router = table.routers[edge];
    const bool gather = kind == EntryKind::gather;
    if (router == processor) entries.push_back({edge, problem.links, processor, kind});
    kernels::for_each_hop(view, problem.edges[edge], gather ? processor : router, gather ? router : processor,
                          [&](int link, double /*duration*/) {
                            entries.push_back({edge, link, processor, kind});
                          });
  };
  for (const Entry& entry : table.entries) {
    if (entry.kind != EntryKind::replica) continue;
    for (int i = problem.in_begin[entry.subject]; i < problem.in_begin[entry.subject + 1]; ++i)
      send(problem.in_edges[i], entry.processor, EntryKind::scatter);
    entries.push_back(entry);
    for (int i = problem.out_begin[entry.subject]; i < problem.out_begin[entry.subject + 1]; ++i)
      send(problem.out_edges[i], entry.processor, EntryKind::gather);
  }
  table.entries = std::move(entries);
}

}  // namespace ninefold::analyses::schedule
