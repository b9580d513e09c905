#include "host/analyses/schedule/flat/pack.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "host/analyses/schedule/edge_weights.hpp"
#include "host/analyses/schedule/flat/routes.hpp"
#include "host/analyses/schedule/pack.hpp"
#include "host/core/times.hpp"

namespace ninefold::analyses::schedule::flat {
namespace {

using kernels::DesignEdge;
using kernels::DesignTask;
using kernels::infinity;

class Packer {
 public:
  explicit Packer(Packing& packing)
      : packing_(packing),
        request_(packing.request),
        model_(request_.model),
        problem_(packing.problem),
        meter_(request_.run.meter()),
        wcet_(wcet_table(model_, problem_.processors, meter_)) {}

  void run() {
    problem_.route_begin = problem_.step_begin = {0};
    for (const int task : request_.graph.order) {
      std::vector<DesignEdge> inputs;
      for (const int edge : request_.graph.in.of(task)) {
        inputs.push_back(carrying(model_.edges[edge]));
        if (request_.routed) inputs.back().from = add_router(edge, inputs.back());
      }
      add_task(task, inputs);
    }
    link_tasks();
  }

 private:
  /// Edges that take the same time per unit on each link share their routes.
  DesignEdge carrying(const Edge& edge) {
    meter_.add(10 + (edge.time.entries().empty() ? 0 : 4 * model_.links.size()));
    const DesignEdge*& known = edge.data ? by_bandwidth_ : by_hops_;
    const DesignEdge* kind = edge.time.entries().empty() ? known : nullptr;
    if (kind == nullptr) kind = &kind_with(link_weights(model_, edge));
    if (edge.time.entries().empty()) known = kind;
    return {packing_.task_number[edge.from], 0, bounded(amount_of(edge), model_, edge), kind->weights,
            kind->routes};
  }

  const DesignEdge& kind_with(const std::vector<double>& weights) {
    const auto [kind, fresh] =
        kinds_.try_emplace(weights, DesignEdge{.weights = std::ssize(problem_.link_weight),
                                               .routes = std::ssize(problem_.route_begin) - 1});
    if (!fresh) return kind->second;
    problem_.link_weight.insert(problem_.link_weight.end(), weights.begin(), weights.end());
    add_routes(model_, weights, problem_, meter_);
    return kind->second;
  }

  int add(DesignTask task, int of_model, std::span<const DesignEdge> inputs, std::span<const int> edges) {
    const int number = task.together = problem_.tasks++;
    task.first_slot = std::exchange(problem_.slots, problem_.slots + task.slots);
    task.first_edge = static_cast<int>(problem_.edge.size());
    task.edges = static_cast<int>(inputs.size());
    task.first_input = std::exchange(problem_.inputs, problem_.inputs + task.slots * task.edges);
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      packing_.edge_number[edges[i]] = static_cast<int>(problem_.edge.size());
      packing_.model_edge.push_back(edges[i]);
      problem_.edge.emplace_back(inputs[i]).to = number;
    }
    packing_.model_task.push_back(of_model);
    problem_.task.push_back(task);
    problem_.hears.resize(problem_.inputs);
    problem_.wcet.resize(problem_.wcet.size() + problem_.processors, task.router ? 0 : infinity);
    return number;
  }

  int add_router(int edge, const DesignEdge& gather) {
    return add({.router = true}, edge, {&gather, 1}, {&edge, 1});
  }

  void add_task(int index, std::span<const DesignEdge> inputs) {
    const Task& task = model_.tasks[index];
    const TaskRules& rules = packing_.rules[index];
    const std::span<const int> edges = request_.graph.in.of(index);
    const double due =
        task.deadline ? latest_end(model_, task.offset.value() + task.deadline->value()) : infinity;
    const int number = packing_.task_number[index] =
        add({.slots = rules.most,
             .least = rules.least,
             .pinned = rules.pinned,
             .vital = rules.vital,
             .counts = rules.counts,
             .release = bounded(task.offset.value(), model_, task),
             .due = due},
            index, inputs, edges);
    const auto processors = static_cast<std::size_t>(problem_.processors);
    for (const int host : rules.hosts)
      problem_.wcet[number * processors + host] = wcet_[index * processors + host];
    for (std::size_t slot = 0; !request_.routed && slot < rules.rows.size(); ++slot) {
      for (std::size_t i = 0; i < edges.size(); ++i) {
        problem_.hears[problem_.task[number].first_input + slot * edges.size() + i] =
            static_cast<std::uint8_t>(
                heard_by(request_, *rules.rows[slot], packing_.rules[model_.edges[edges[i]].from]));
      }
    }
  }

  void link_tasks() {
    problem_.out_begin.assign(problem_.tasks + 1, 0);
    for (const DesignEdge& edge : problem_.edge) ++problem_.out_begin[edge.from];
    std::partial_sum(problem_.out_begin.begin(), problem_.out_begin.end(), problem_.out_begin.begin());
    problem_.out_edges.resize(problem_.edge.size());
    for (auto edge = static_cast<int>(problem_.edge.size()); edge-- > 0;)
      problem_.out_edges[--problem_.out_begin[problem_.edge[edge].from]] = edge;
    for (int number = 0; number < problem_.tasks; ++number) {
      problem_.apart_begin.push_back(static_cast<int>(problem_.apart.size()));
      if (problem_.task[number].router) continue;
      const TaskRules& rules = packing_.rules[packing_.model_task[number]];
      for (const int other : rules.apart) problem_.apart.push_back(packing_.task_number[other]);
      // The exchange splices a ring of one into that of the leader.
      std::swap(problem_.task[number].together, problem_.task[packing_.task_number[rules.leader]].together);
    }
    problem_.apart_begin.push_back(static_cast<int>(problem_.apart.size()));
  }

  Packing& packing_;
  const Request& request_;
  const Model& model_;
  kernels::DesignProblem& problem_;
  WorkMeter meter_;
  std::vector<double> wcet_;
  std::map<std::vector<double>, DesignEdge> kinds_;
  const DesignEdge* by_hops_ = nullptr;
  const DesignEdge* by_bandwidth_ = nullptr;
};

}  // namespace

Packing::Packing(const Request& asked, std::vector<TaskRules> task_rules, double goal)
    : request(asked),
      rules(std::move(task_rules)),
      task_number(rules.size()),
      edge_number(asked.model.edges.size()) {
  problem.processors = static_cast<int>(asked.model.processors.size());
  problem.links = static_cast<int>(asked.model.links.size());
  problem.routed = asked.routed;
  scenarios = list_scenarios(asked, goal, problem);
  Packer(*this).run();
  view = problem.view(kernels::InPlace{});
}

kernels::ScenarioSet Packing::connected(int edge, int from, int to, int block) const {
  kernels::ScenarioSet cut = from == to ? kernels::ScenarioSet{} : kernels::ScenarioSet::all();
  for (auto [route, last] = routes(edge, from, to); route < last; ++route) {
    kernels::ScenarioSet lost;
    for (const kernels::RouteStep& step : steps(route))
      lost |= view.dead_in(problem.processors + step.link, block) | view.dead_in(step.sender, block);
    cut &= lost;
  }
  return ~cut;
}

Schedule Packing::schedule_of(const kernels::FlatDesign& design) const {
  Schedule schedule;
  const std::vector<kernels::Operation>& all = design.operations;
  for (int r = 0; r < problem.slots; ++r) {
    if (!all[r].used()) continue;
    const DesignTask& task = problem.task[all[r].subject];
    const auto subject = static_cast<std::size_t>(model_task[all[r].subject]);
    const auto host = static_cast<std::size_t>(all[r].part);
    task.router ? schedule.routers.push_back({subject, host})
                : schedule.replicas.push_back({subject, host, all[r].start, all[r].end()});
    const Leg leg = task.router ? Leg::gather : problem.routed ? Leg::scatter : Leg::direct;
    for (int edge = task.first_edge; edge < task.first_edge + task.edges; ++edge) {
      const kernels::Input& input = design.inputs[view.input_of(r, edge)];
      for (const int copy : std::span(input.copy).first(input.count)) {
        Transfer transfer{static_cast<std::size_t>(model_edge[edge]), leg, 0, host};
        for (int hop = copy; hop >= problem.slots; hop = all[hop].parent) {
          transfer.source = all[hop].sender;
          transfer.hops.insert(
              transfer.hops.begin(),
              {static_cast<std::size_t>(all[hop].part - problem.processors), all[hop].start, all[hop].end(),
               all[hop].depth > 1 ? std::optional(transfer.source) : std::nullopt});
        }
        if (!transfer.hops.empty()) schedule.transfers.push_back(std::move(transfer));
      }
    }
  }
  return schedule;
}

}  // namespace ninefold::analyses::schedule::flat
