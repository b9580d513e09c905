#include "host/analyses/schedule/flat/builder.hpp"

#include <algorithm>

#include "host/core/groups.hpp"
#include "host/model/transmissions.hpp"

namespace ninefold::analyses::schedule::flat {
namespace {

using kernels::DesignTask;
using kernels::Operation;
using kernels::ScenarioSet;

/// For the longest route to every copy, and to an adopted one. Pages that stay untouched cost nothing.
int most_operations(const kernels::DesignProblem& problem) {
  std::int64_t hops = 2;
  for (std::size_t route = 1; route < problem.step_begin.size(); ++route)
    hops = std::max<std::int64_t>(
        hops, 2 * std::int64_t{problem.step_begin[route] - problem.step_begin[route - 1]});
  return static_cast<int>(
      std::min<std::int64_t>(problem.slots + 256 + problem.inputs * hops * kernels::replica_limit,
                             std::max<std::int64_t>(1 << 24, 4 * std::int64_t{problem.inputs})));
}

}  // namespace

Builder::Builder(const Packing& packing)
    : packing_(packing),
      meter_(packing.request.run.meter()),
      tools_(packing.view, most_operations(packing.problem)),
      draft_(tools_->draft),
      survival_(tools_->survival),
      hosts_(packing.rules.size()),
      group_hosts_(hosts_.size()),
      bookings_(packing.problem.parts()),
      link_free_(packing.problem.links) {
  int size = packing.problem.slots;
  std::vector<Operation> operations(size);
  std::vector<kernels::Input> inputs(packing.problem.inputs);
  draft_.load({operations.data(), inputs.data(), &size});
  survival_.open(packing.problem.blocks);
  survival_.evaluate();
}

int Builder::slot_of(std::size_t task, std::size_t place) const {
  return packing_.problem.task[packing_.task_number[task]].first_slot + static_cast<int>(place);
}

void Builder::place(int task, std::vector<int> hosts) {
  std::sort(hosts.begin(), hosts.end());
  for (std::size_t i = 0; i < hosts.size(); ++i)
    draft_.place(slot_of(task, i), packing_.task_number[task], hosts[i], 0, 0);
  group_hosts_[packing_.rules[task].leader] = hosts;
  hosts_[task] = std::move(hosts);
}

double Builder::inputs_ready(int replica) const {
  const DesignTask& task = packing_.problem.task[draft_[replica].subject];
  double ready = task.release;
  for (const kernels::Input& input : std::span(draft_.inputs_of(replica, task), task.edges)) {
    for (const int copy : std::span(input.copy).first(input.count))
      ready = std::max(ready, draft_[copy].end());
  }
  return ready;
}

void Builder::book(int operation, double ready) {
  Operation& own = draft_.edit(operation);
  const int processors = packing_.problem.processors;
  own.start =
      own.resource == packing_.problem.parts() ? ready : bookings_[own.part].book(ready, own.duration);
  if (own.part >= processors)
    link_free_[own.part - processors] = std::max(link_free_[own.part - processors], own.end());
}

bool Builder::allows(int task, const std::vector<int>& hosts) const {
  const TaskRules& rules = packing_.rules[task];
  const std::span<const int> edges = packing_.request.graph.in.of(task);
  return std::ssize(hosts) >= rules.least && std::ssize(hosts) <= rules.most &&
         std::includes(rules.hosts.begin(), rules.hosts.end(), hosts.begin(), hosts.end()) &&
         (group_hosts(task).empty() || group_hosts(task) == hosts) &&
         (rules.rows.empty() || edges.empty() || packing_.problem.routed) &&
         std::none_of(edges.begin(), edges.end(),
                      [&](int edge) { return hosts_[packing_.request.model.edges[edge].from].empty(); });
}

void Builder::adopt_copies(int replica, int edge, std::span<const Transfer* const> transfers) {
  const int from = packing_.problem.edge[edge].from;
  const bool gathers = packing_.problem.task[draft_[replica].subject].router;
  const kernels::Input& input = draft_.input(packing_.view.input_of(replica, edge));
  for (const Transfer* transfer : transfers) {
    if (static_cast<int>(transfer->target) != draft_[replica].part ||
        (transfer->leg == Leg::gather) != gathers)
      continue;
    int last = draft_.replica_on(from, static_cast<int>(transfer->source));
    for (std::size_t h = 0; h < transfer->hops.size(); ++h) {
      const Hop& hop = transfer->hops[h];
      meter_.add(50);
      const kernels::RouteStep step{
          static_cast<int>(hop.link),
          static_cast<int>(sender_of(packing_.request.model, *transfer, h).value())};
      const int shared = tools_->wiring.broadcast(edge, last, step);
      last = shared >= 0 ? shared : draft_.add_hop(edge, last, step, 0, 0);
      if (shared < 0) book(last, std::max(hop.start.value(), draft_[draft_[last].parent].end()));
    }
    draft_.add_copy(replica, edge, last);
  }
  const int local = draft_.replica_on(from, draft_[replica].part);
  if (local >= 0 && (gathers || input.count == 0 || draft_[local].end() <= draft_[replica].start))
    draft_.add_copy(replica, edge, local);
}

void Builder::adopt(const Schedule& schedule) {
  const Model& model = packing_.request.model;
  const Groups<Replica> replicas(schedule.replicas, &Replica::task, model.tasks.size());
  const Groups<Router> routers(schedule.routers, &Router::edge, model.edges.size());
  const Groups<Transfer> transfers(schedule.transfers, &Transfer::edge, model.edges.size());
  for (const int task : packing_.request.graph.order) {
    std::vector<int> hosts;
    for (const Replica* replica : replicas[task]) hosts.push_back(static_cast<int>(replica->processor));
    std::sort(hosts.begin(), hosts.end());
    if (!allows(task, hosts)) continue;
    place(task, hosts);
    for (const int edge : packing_.request.graph.in.of(task)) {
      if (!packing_.problem.routed) break;
      const DesignTask& router = packing_.problem.task[router_of(edge)];
      draft_.place(router.first_slot, router_of(edge), static_cast<int>(routers[edge].front()->processor), 0,
                   0);
      adopt_copies(router.first_slot, router.first_edge, transfers[edge]);
      book(router.first_slot, inputs_ready(router.first_slot));
    }
    for (const Replica* replica : replicas[task]) {
      const int slot = draft_.replica_on(packing_.task_number[task], static_cast<int>(replica->processor));
      draft_.edit(slot).start = replica->start.value();
      for (const int edge : packing_.request.graph.in.of(task))
        adopt_copies(slot, packing_.edge_number[edge], transfers[edge]);
      book(slot, std::max(replica->start.value(), inputs_ready(slot)));
    }
    survival_.refresh(packing_.task_number[task]);
    draft_.commit();
  }
}

double Builder::likely_end(int task, int processor) const {
  const Request& request = packing_.request;
  double ready = request.model.tasks[task].offset.value();
  for (const int edge : request.graph.in.of(task)) {
    const std::size_t from = request.model.edges[edge].from;
    double arrival = request.routed ? 0 : kernels::infinity;
    for (std::size_t i = 0; i < hosts_[from].size(); ++i) {
      meter_.add(30);
      const double end = draft_[slot_of(from, i)].end();
      double best = hosts_[from][i] == processor ? end : kernels::infinity;
      auto [route, last] = packing_.routes(edge, hosts_[from][i], processor);
      for (last = std::min(last, route + 2); route < last; ++route) {
        double time = end;
        for (const kernels::RouteStep& step : packing_.steps(route)) {
          const double length = packing_.hop_time(edge, step.link);
          if (length > 0)
            time = bookings_[packing_.problem.processors + step.link].find(time, length) + length;
        }
        best = std::min(best, time);
      }
      arrival = request.routed ? std::max(arrival, best) : std::min(arrival, best);
    }
    ready = std::max(ready, arrival);
  }
  const double wcet = packing_.wcet(task, processor);
  return bookings_[processor].find(ready, wcet) + wcet;
}

ScenarioSet Builder::could_work(int task, int processor, int block) const {
  ScenarioSet set = ~packing_.view.dead_in(processor, block);
  for (const int edge : packing_.request.graph.in.of(task)) {
    const std::size_t from = packing_.request.model.edges[edge].from;
    const bool watched = survival_.blocks() > 0 && survival_.watches(packing_.task_number[from]);
    ScenarioSet arrives;
    for (std::size_t i = 0; i < hosts_[from].size(); ++i) {
      meter_.add(20);
      arrives |= packing_.connected(edge, hosts_[from][i], processor, block) -
                 (watched ? survival_.lost(slot_of(from, i), block) : ScenarioSet{});
    }
    set &= arrives;
  }
  return set;
}

bool Builder::wire(int replica, int edge, const kernels::WiringStyle& style, kernels::Random& random) {
  draft_.commit();
  meter_.add(300 * static_cast<std::size_t>(packing_.problem.blocks));
  if (!tools_->wiring.wire(replica, edge, style, random)) return false;
  // A hop is made after the one before it.
  for (int i = 0; i < draft_.edits(); ++i) {
    const auto [index, before] = draft_.edit_number(i);
    if (!draft_.is_replica(index) && !before.used() && draft_[index].used())
      book(index, draft_[draft_[index].parent].end());
  }
  return true;
}

/// With a source and a target if it can, and else with the source that ends last.
bool Builder::add_router(int edge, const kernels::WiringStyle& style, kernels::Random& random) {
  const Edge& ends = packing_.request.model.edges[edge];
  const auto merit = [&](std::size_t i) {
    return std::pair(std::binary_search(hosts_[ends.to].begin(), hosts_[ends.to].end(), hosts_[ends.from][i]),
                     draft_[slot_of(ends.from, i)].end());
  };
  std::size_t best = 0;
  for (std::size_t i = 1; i < hosts_[ends.from].size(); ++i) best = merit(i) > merit(best) ? i : best;
  const DesignTask& router = packing_.problem.task[router_of(edge)];
  draft_.place(router.first_slot, router_of(edge), hosts_[ends.from][best], 0, 0);
  if (!wire(router.first_slot, router.first_edge, style, random)) return false;
  book(router.first_slot, inputs_ready(router.first_slot));
  return true;
}

bool Builder::add(int task, std::vector<int> hosts, std::span<const ScenarioSet> wanted,
                  kernels::WiringStyle style, kernels::Random& random) {
  style.link_free = link_free_.data();
  place(task, std::move(hosts));
  const int number = packing_.task_number[task];
  const std::span<const int> edges = packing_.request.graph.in.of(task);
  for (const int edge : edges) {
    if (packing_.problem.routed && !add_router(edge, style, random)) return false;
  }
  const std::size_t count = hosts_[task].size();
  const int blocks = survival_.watches(number) ? survival_.blocks() : 0;
  std::vector<ScenarioSet> duty(blocks);
  survival_.refresh(number);
  for (std::size_t i = 0; i < count; ++i) {
    const int slot = slot_of(task, i);
    // It must survive what the earlier ones do not, and the later ones cannot.
    for (int block = 0; block < blocks; ++block) {
      duty[block] = wanted[block];
      for (std::size_t other = 0; other < count; ++other) {
        if (other < i)
          duty[block] &= survival_.lost(slot_of(task, other), block) | survival_.task_lost(number, block);
        if (other > i) duty[block] &= ~could_work(task, hosts_[task][other], block);
      }
    }
    for (const int edge : edges) {
      for (int block = 0; block < blocks; ++block) tools_->wiring.wanted(block) = duty[block];
      if (!wire(slot, packing_.edge_number[edge], style, random)) return false;
      if (edges.size() <= 8) survival_.refresh(number);
    }
    survival_.refresh(number);
    book(slot, inputs_ready(slot));
  }
  draft_.commit();
  return true;
}

kernels::FlatDesign Builder::finish() {
  draft_.commit();
  std::vector<int> order;
  for (int i = 0; i < draft_.size(); ++i) {
    if (draft_[i].used()) order.push_back(i);
  }
  const auto place_of = [&](int i) {
    return std::tuple(draft_[i].start, draft_[i].end(), draft_.rank(i), i);
  };
  std::sort(order.begin(), order.end(),
            meter_.counting([&](int a, int b) { return place_of(a) < place_of(b); }));
  for (std::size_t position = 0; position < order.size(); ++position)
    draft_.settle(order[position], static_cast<int>(position), draft_[order[position]].start);
  const kernels::DesignArrays& arrays = draft_.arrays();
  return {{arrays.operations, arrays.operations + draft_.size()},
          {arrays.inputs, arrays.inputs + packing_.problem.inputs}};
}

}  // namespace ninefold::analyses::schedule::flat
