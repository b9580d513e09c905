#include "tests/support/random_designs.hpp"

#include <algorithm>
#include <map>

namespace ninefold::testing {
namespace {

Model random_vehicle(Dice& dice, int tasks, int processors, double scale) {
  Model model{.time_unit = TimeUnit::h};
  model.mission_time = 5000;
  model.period = 1000;
  model.lost_cycles = dice.one_in(4) ? 1 : 0;
  for (int p = 0; p < processors; ++p) model.processors.push_back({"P" + std::to_string(p)});
  connect(model, dice.one_in(2) ? Topology::ring : Topology::bus, 0);
  if (dice.one_in(2)) model.links.push_back({"spare", model.links.front().connects});
  const auto give_rates = [&](auto& part) {
    part.failure_rate = dice.one_in(6) ? 0 : scale * dice.real(0.1, 1);
    part.permanent_rate = dice.one_in(6) ? 0 : scale * dice.real(0.1, 1) / 5000;
    part.coverage = dice.one_in(12) ? 1 - scale * scale : 1;
  };
  for (Processor& processor : model.processors) give_rates(processor);
  for (Link& link : model.links) give_rates(link);
  if (dice.one_in(2))
    model.common_causes.push_back(
        {"supply",
         {{PartKind::processor, 0},
          {dice.one_in(2) ? PartKind::link : PartKind::processor, model.links.size() > 1 ? 1U : 0U}},
         scale / 20000});
  if (!model.common_causes.empty() && model.common_causes[0].takes[0] == model.common_causes[0].takes[1])
    model.common_causes[0].takes[1].index = 2;
  for (int t = 0; t < tasks; ++t)
    model.tasks.push_back({.name = "t" + std::to_string(t),
                           .wcet = 0.5 * dice.between(1, 4),
                           .safety_related = t == 0 || !dice.one_in(5)});
  add_random_edges(model, dice, 2);
  for (Edge& edge : model.edges) edge.time = 0.25 * dice.between(1, 4);
  return model;
}

/// Everything runs one after the other, so any wiring is valid.
class SerialDesigner {
 public:
  SerialDesigner(const Model& model, Dice& dice) : model_(model), dice_(dice) {}

  Schedule run(bool routed, int most_replicas) {
    std::vector<std::vector<std::size_t>> hosts(model_.tasks.size());
    for (std::size_t task = 0; task < hosts.size(); ++task) {
      const auto count = static_cast<std::size_t>(dice_.one_in(8) ? 1 : dice_.between(2, most_replicas));
      while (hosts[task].size() < count) {
        if (const std::size_t host = any_processor();
            std::count(hosts[task].begin(), hosts[task].end(), host) == 0)
          hosts[task].push_back(host);
      }
      for (std::size_t edge = 0; edge < model_.edges.size(); ++edge) {
        if (model_.edges[edge].to != task) continue;
        routed ? route(edge, hosts[model_.edges[edge].from], hosts[task])
               : wire(edge, hosts[model_.edges[edge].from], hosts[task]);
      }
      const double start = now_;
      now_ += model_.tasks[task].wcet.everywhere().value().value();
      for (const std::size_t host : hosts[task]) schedule_.replicas.push_back({task, host, start, now_});
    }
    return schedule_;
  }

 private:
  std::size_t any_processor() { return dice_.between(0, static_cast<int>(model_.processors.size()) - 1); }

  /// A random walk with its loops cut out.
  std::vector<std::pair<std::size_t, std::size_t>> any_path(std::size_t source, std::size_t target) {
    std::vector<std::pair<std::size_t, std::size_t>> steps;
    for (std::size_t at = source; at != target;) {
      const std::size_t link = dice_.between(0, static_cast<int>(model_.links.size()) - 1);
      const std::size_t next = dice_.one_in(4) ? any_processor() : target;
      const std::vector<std::size_t>& ends = model_.links[link].connects;
      if (next == at ||
          std::count(ends.begin(), ends.end(), at) + std::count(ends.begin(), ends.end(), next) < 2)
        continue;
      steps.emplace_back(at, link);
      at = next;
      steps.erase(
          std::find_if(steps.begin(), steps.end(), [&](const auto& step) { return step.first == at; }),
          steps.end());
    }
    return steps;
  }

  void send(std::size_t edge, Leg leg, std::size_t source, std::size_t target) {
    Transfer transfer{edge, leg, source, target};
    std::vector<std::size_t> way{edge, source};
    for (const auto& [sender, link] : any_path(source, target)) {
      way.insert(way.end(), {sender, link});
      const double length = model_.edges[edge].time.everywhere().value().value();
      const Hop fresh{link, now_, now_ + length,
                      transfer.hops.empty() ? std::nullopt : std::optional(sender)};
      transfer.hops.push_back(leg == Leg::direct ? broadcasts_.try_emplace(way, fresh).first->second : fresh);
      now_ += length;
    }
    way.push_back(target);
    if (leg != Leg::direct || broadcasts_.try_emplace(way).second) schedule_.transfers.push_back(transfer);
  }

  void route(std::size_t edge, const std::vector<std::size_t>& sources,
             const std::vector<std::size_t>& targets) {
    const std::size_t router = dice_.one_in(2) ? sources.front() : any_processor();
    schedule_.routers.push_back({edge, router});
    for (const std::size_t source : sources) {
      if (source != router) send(edge, Leg::gather, source, router);
    }
    for (const std::size_t target : targets) {
      if (target != router) send(edge, Leg::scatter, router, target);
    }
  }

  void wire(std::size_t edge, const std::vector<std::size_t>& sources,
            const std::vector<std::size_t>& targets) {
    for (std::size_t t = 0; t < targets.size(); ++t) {
      const bool local = std::count(sources.begin(), sources.end(), targets[t]) > 0;
      for (std::size_t s = 0; s < sources.size(); ++s) {
        if (sources[s] == targets[t] || ((local || s != t % sources.size()) && dice_.one_in(2))) continue;
        for (int paths = dice_.one_in(4) ? 2 : 1; paths > 0; --paths)
          send(edge, Leg::direct, sources[s], targets[t]);
      }
    }
  }

  const Model& model_;
  Dice& dice_;
  Schedule schedule_;
  double now_ = 0;
  std::map<std::vector<std::size_t>, Hop> broadcasts_;
};

}  // namespace

RandomDesign random_design(std::uint64_t seed, int tasks, int processors, int most_replicas, double scale) {
  Dice dice(seed);
  RandomDesign design{random_vehicle(dice, tasks, processors, scale), {}};
  design.schedule = SerialDesigner(design.model, dice).run(seed % 2 == 1, most_replicas);
  return design;
}

}  // namespace ninefold::testing
