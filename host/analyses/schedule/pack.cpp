#include "host/analyses/schedule/pack.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "host/analyses/schedule/edge_weights.hpp"
#include "host/analyses/schedule/islands.hpp"

namespace ninefold::analyses::schedule {
namespace {

using kernels::infinity;

/// Lays out the edges. Those that take the same time per unit on each link share their routes.
class EdgePacker {
 public:
  EdgePacker(const Model& model, Preference preference, kernels::ScheduleProblem& problem,
             const WorkMeter& meter)
      : model_(model), preference_(preference), problem_(problem), meter_(meter) {}

  const Routes* add(const Edge& edge) {
    meter_.add(10 + (edge.time.entries().empty() ? 0 : 4 * model_.links.size()));
    const Kind& kind = kind_of(edge);
    const double amount = amount_of(edge);
    problem_.links_contend =
        problem_.links_contend || bounded(amount * kind.routes.longest_time, model_, edge) > 0;
    problem_.edges.push_back(
        {static_cast<int>(edge.from), static_cast<int>(edge.to), amount, kind.weights, kind.first_source});
    return &kind.routes;
  }

 private:
  struct Kind {
    Routes routes;
    std::int64_t weights;
    std::int64_t first_source;
  };

  const Kind& kind_of(const Edge& edge) {
    if (!edge.time.entries().empty()) return kind_with(link_weights(model_, edge));
    const Kind*& known = edge.data ? by_bandwidth_ : by_hops_;
    if (known == nullptr) known = &kind_with(link_weights(model_, edge));
    return *known;
  }

  const Kind& kind_with(const std::vector<double>& weights) {
    if (const auto found = kinds_.find(weights); found != kinds_.end()) return found->second;
    Kind kind{find_routes(model_, weights, preference_, problem_.stride, meter_),
              std::ssize(problem_.link_weight), std::ssize(problem_.route_begin)};
    problem_.link_weight.insert(problem_.link_weight.end(), weights.begin(), weights.end());
    problem_.link_weight.push_back(0);
    const std::int64_t first_row = std::ssize(problem_.route_links) / problem_.stride;
    for (const std::int64_t row : kind.routes.begin) problem_.route_begin.push_back(first_row + row);
    problem_.route_links.insert(problem_.route_links.end(), kind.routes.links.begin(),
                                kind.routes.links.end());
    problem_.route_costs.insert(problem_.route_costs.end(), kind.routes.costs.begin(),
                                kind.routes.costs.end());
    problem_.route_costs.resize(problem_.route_begin.size() * problem_.processors);
    kind.routes.links = std::vector<int>();
    kind.routes.costs = std::vector<kernels::RouteCost>();
    problem_.max_hops = std::max(problem_.max_hops, kind.routes.max_hops);
    return kinds_.emplace(weights, std::move(kind)).first->second;
  }

  const Model& model_;
  Preference preference_;
  kernels::ScheduleProblem& problem_;
  const WorkMeter& meter_;
  std::map<std::vector<double>, Kind> kinds_;
  const Kind* by_hops_ = nullptr;
  const Kind* by_bandwidth_ = nullptr;
};

double mean_wcet(const kernels::ScheduleProblem& problem, int task) {
  double sum = 0;
  int count = 0;
  for (int p = 0; p < problem.processors; ++p) {
    if (problem.wcet_of(task, p) == infinity) continue;
    sum += problem.wcet_of(task, p);
    ++count;
  }
  return sum / count;
}

std::vector<kernels::TaskOutlook> look_ahead(const kernels::ScheduleProblem& problem, const Graph& graph,
                                             const std::vector<const Routes*>& routes_of,
                                             const WorkMeter& meter) {
  std::vector<kernels::TaskOutlook> outlook(problem.tasks);
  for (int e = 0; e < problem.edge_count; ++e) {
    meter.add(10);
    const kernels::PackedEdge& edge = problem.edges[e];
    for (const int task : {edge.from, edge.to}) {
      outlook[task].transfer_hazard += edge.amount * routes_of[e]->worst_hazard;
      outlook[task].transfer_time += edge.amount * routes_of[e]->worst_time;
    }
    outlook[edge.to].longest_input =
        std::max(outlook[edge.to].longest_input, edge.amount * routes_of[e]->longest_time);
  }
  for (auto task = graph.order.rbegin(); task != graph.order.rend(); ++task) {
    double after = 0;
    meter.add(problem.processors + 4 * graph.out.of(*task).size());
    for (const int e : graph.out.of(*task)) {
      const kernels::PackedEdge& edge = problem.edges[e];
      after = std::max(after, edge.amount * routes_of[e]->mean_time + outlook[edge.to].remaining);
    }
    outlook[*task].remaining = mean_wcet(problem, *task) + after;
  }
  return outlook;
}

void list_ports(const Model& model, kernels::ScheduleProblem& problem) {
  problem.member_begin = {0};
  problem.port_begin.assign(model.processors.size() + 2, 0);
  for (const Link& link : model.links) {
    for (const std::size_t p : link.connects) {
      problem.members.push_back(static_cast<std::uint8_t>(p));
      ++problem.port_begin[p + 2];
    }
    problem.member_begin.push_back(static_cast<int>(problem.members.size()));
  }
  std::partial_sum(problem.port_begin.begin(), problem.port_begin.end(), problem.port_begin.begin());
  problem.ports.resize(problem.members.size());
  for (int link = 0; link < problem.links; ++link) {
    for (const std::size_t p : model.links[link].connects) problem.ports[problem.port_begin[p + 1]++] = link;
  }
  problem.port_begin.pop_back();
}

}  // namespace

std::vector<double> wcet_table(const Model& model, int stride, const WorkMeter& meter) {
  std::vector<double> table;
  table.reserve(model.tasks.size() * stride);
  for (std::size_t t = 0; t < model.tasks.size(); ++t) {
    const Task& task = model.tasks[t];
    meter.add(2 * static_cast<std::size_t>(stride));
    table.resize(table.size() + stride, infinity);
    double* row = table.data() + t * stride;
    for (const Timing::Entry& entry : task.wcet.entries())
      row[entry.resource] = bounded(entry.time.value(), model, task);
    for (std::size_t p = 0; task.wcet.everywhere() && p < model.processors.size(); ++p) {
      row[p] = bounded(task.wcet.everywhere()->value() / model.processors[p].speed, model, task);
    }
  }
  return table;
}

Packed pack(const Model& model, const Graph& graph, int max_replicas, Preference preference,
            const WorkMeter& meter) {
  Packed packed;
  kernels::ScheduleProblem& problem = packed.problem;
  problem.tasks = static_cast<int>(model.tasks.size());
  problem.processors = static_cast<int>(model.processors.size());
  problem.links = static_cast<int>(model.links.size());
  problem.edge_count = static_cast<int>(model.edges.size());
  problem.stride =
      (problem.processors + kernels::row_padding - 1) / kernels::row_padding * kernels::row_padding;
  problem.max_replicas = std::min(max_replicas, problem.processors);
  problem.wcet = wcet_table(model, problem.stride, meter);
  for (const Processor& processor : model.processors) {
    problem.processor_rate.push_back(bounded(processor.failure_rate.value().value(), model, processor));
  }
  // A link may lack its rate only in a model without edges.
  for (const Link& link : model.links)
    problem.link_rate.push_back(bounded(link.failure_rate.value_or(0).value(), model, link));
  problem.link_rate.push_back(0);
  list_ports(model, problem);
  problem.in_begin = graph.in.begin;
  problem.in_edges = graph.in.edges;
  problem.out_begin = graph.out.begin;
  problem.out_edges = graph.out.edges;
  for (int task = 0; task < problem.tasks; ++task) {
    problem.max_degree =
        std::max(problem.max_degree, static_cast<int>(graph.in.of(task).size() + graph.out.of(task).size()));
  }

  EdgePacker edges(model, preference, problem, meter);
  std::vector<const Routes*> routes_of;
  routes_of.reserve(model.edges.size());
  for (const Edge& edge : model.edges) routes_of.push_back(edges.add(edge));
  packed.stranded = confine_to_islands(problem, routes_of, preference, meter);
  if (!packed.stranded) packed.outlook = look_ahead(problem, graph, routes_of, meter);
  return packed;
}

}  // namespace ninefold::analyses::schedule
