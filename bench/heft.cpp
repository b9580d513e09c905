#include "bench/heft.hpp"

#include <algorithm>
#include <map>

#include "host/model/graph.hpp"

namespace ninefold::bench {
namespace {

/// By end: the start of each thing that holds a resource.
using Taken = std::map<double, double>;

double first_gap(const Taken& taken, double ready, double length) {
  for (auto next = taken.upper_bound(ready); next != taken.end() && ready + length > next->second; ++next)
    ready = next->first;
  return ready;
}

/// [source × processors + target]
std::vector<std::size_t> links_between(const Model& model) {
  std::vector<std::size_t> between(model.processors.size() * model.processors.size());
  for (std::size_t link = 0; link < model.links.size(); ++link) {
    for (const std::size_t a : model.links[link].connects) {
      for (const std::size_t b : model.links[link].connects) between[a * model.processors.size() + b] = link;
    }
  }
  return between;
}

std::vector<int> by_upward_rank(const Model& model, const Graph& graph) {
  std::vector<double> rank(model.tasks.size());
  for (auto task = graph.order.rbegin(); task != graph.order.rend(); ++task) {
    for (const int edge : graph.out.of(*task)) {
      double mean = 0;
      for (std::size_t link = 0; link < model.links.size(); ++link)
        mean += time_on(model, model.edges[edge], link).value() / static_cast<double>(model.links.size());
      rank[*task] = std::max(rank[*task], mean + rank[model.edges[edge].to]);
    }
    for (std::size_t p = 0; p < model.processors.size(); ++p)
      rank[*task] +=
          wcet_on(model, model.tasks[*task].wcet, p).value() / static_cast<double>(model.processors.size());
  }
  std::vector<int> order = graph.order;
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return rank[a] > rank[b]; });
  return order;
}

}  // namespace

Schedule heft(const Model& model) {
  const Graph graph(model);
  const std::size_t count = model.processors.size();
  const std::vector<std::size_t> between = links_between(model);
  std::vector<Taken> processors(count);
  std::vector<Taken> links(model.links.size());
  Schedule schedule;
  schedule.replicas.resize(model.tasks.size());
  const auto book = [&](const Transfer& transfer) {
    links[transfer.hops[0].link][transfer.hops[0].end.value()] = transfer.hops[0].start.value();
  };
  for (const int task : by_upward_rank(model, graph)) {
    Replica& best = schedule.replicas[task];
    std::vector<Transfer> best_inputs;
    for (std::size_t p = 0; p < count; ++p) {
      std::vector<Transfer> inputs;
      double ready = 0;
      for (const int edge : graph.in.of(task)) {
        const Replica& source = schedule.replicas[model.edges[edge].from];
        ready = std::max(ready, source.end.value());
        if (source.processor == p) continue;
        const std::size_t link = between[source.processor * count + p];
        const double length = time_on(model, model.edges[edge], link).value();
        const double start = first_gap(links[link], source.end.value(), length);
        book(inputs.emplace_back(Transfer{static_cast<std::size_t>(edge),
                                          Leg::scatter,
                                          source.processor,
                                          p,
                                          {{link, start, start + length}}}));
        ready = std::max(ready, start + length);
      }
      for (const Transfer& input : inputs) links[input.hops[0].link].erase(input.hops[0].end.value());
      const double wcet = wcet_on(model, model.tasks[task].wcet, p).value();
      const double start = first_gap(processors[p], ready, wcet);
      if (p > 0 && start + wcet >= best.end) continue;
      best = {static_cast<std::size_t>(task), p, start, start + wcet};
      best_inputs = std::move(inputs);
    }
    processors[best.processor][best.end.value()] = best.start.value();
    std::for_each(best_inputs.begin(), best_inputs.end(), book);
    schedule.transfers.insert(schedule.transfers.end(), best_inputs.begin(), best_inputs.end());
  }
  for (std::size_t edge = 0; edge < model.edges.size(); ++edge)
    schedule.routers.push_back({edge, schedule.replicas[model.edges[edge].from].processor});
  return schedule;
}

}  // namespace ninefold::bench
