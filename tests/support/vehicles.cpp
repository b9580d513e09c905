#include "tests/support/vehicles.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "host/model/graph.hpp"
#include "host/model/parts.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {

Model vehicle(std::uint64_t seed, int tasks, int ecus, Wiring wiring, int supplies) {
  constexpr double fit = 1e-9 / 3.6e6;
  Dice dice(seed);
  Model model{.time_unit = TimeUnit::ms};
  model.period = 1e4;
  model.mission_time = 3.6e7;
  for (int p = 0; p < ecus; ++p)
    model.processors.push_back({"E" + std::to_string(p), 1000 * fit, 1, 0, 100 * fit});
  connect(model,
          wiring == Wiring::ring       ? Topology::ring
          : wiring == Wiring::complete ? Topology::complete
                                       : Topology::bus,
          2000 * fit);
  if (wiring == Wiring::two_buses) model.links.emplace_back(Link(model.links.front())).name = "spare";
  for (Link& link : model.links) link.permanent_rate = 50 * fit;
  for (int s = 0; s < supplies; ++s)
    model.common_causes.push_back({"supply" + std::to_string(s), {}, 100 * fit});
  for (int p = 0; p < ecus && supplies > 0; ++p)
    model.common_causes[p * supplies / ecus].takes.push_back(
        {PartKind::processor, static_cast<std::size_t>(p)});
  for (int t = 0; t < tasks; ++t) {
    std::vector<Timing::Entry> wcet;
    for (std::size_t p = 0; p < model.processors.size(); ++p) wcet.push_back({p, 1.0 * dice.between(2, 9)});
    model.tasks.push_back({"t" + std::to_string(t), Timing(wcet)});
    std::set<int> sources;
    for (int i = t > 0 ? dice.between(t == 1 ? 0 : 1, 2) : 0; i > 0; --i)
      sources.insert(dice.between(std::max(t - 6, 0), t - 1));
    for (const int source : sources)
      model.edges.push_back(
          {static_cast<std::size_t>(source), static_cast<std::size_t>(t), 1.0 * dice.between(1, 4)});
  }
  return model;
}

bool survives(const Model& model, const Schedule& schedule, const std::vector<PlatformPart>& dead) {
  std::set<PlatformPart> silent(dead.begin(), dead.end());
  for (const PlatformPart part : dead) {
    if (part.kind == PartKind::common_cause)
      silent.insert(model.common_causes[part.index].takes.begin(),
                    model.common_causes[part.index].takes.end());
  }
  const auto passes = [&](const Hop& hop) {
    return !silent.contains({PartKind::link, hop.link}) &&
           !(hop.via && silent.contains({PartKind::processor, *hop.via}));
  };
  const Graph graph(model);
  // By task and processor: when a good replica ends.
  std::vector<std::vector<double>> good(model.tasks.size(),
                                        std::vector<double>(model.processors.size(), INFINITY));
  for (const std::size_t task : graph.order) {
    bool yields = !model.tasks[task].safety_related;
    for (const Replica& replica : schedule.replicas) {
      const auto gets = [&](std::size_t edge) {
        const std::vector<double>& sources = good[model.edges[edge].from];
        return sources[replica.processor] <= replica.start.value() ||
               std::any_of(schedule.transfers.begin(), schedule.transfers.end(), [&](const Transfer& one) {
                 return one.edge == edge && one.target == replica.processor &&
                        sources[one.source] < INFINITY &&
                        std::all_of(one.hops.begin(), one.hops.end(), passes);
               });
      };
      const std::span<const int> inputs = graph.in.of(task);
      if (replica.task != task || silent.contains({PartKind::processor, replica.processor}) ||
          !std::all_of(inputs.begin(), inputs.end(), gets))
        continue;
      good[task][replica.processor] = replica.end.value();
      yields = true;
    }
    if (!yields) return false;
  }
  return true;
}

bool tolerates(const Model& model, const Schedule& schedule, int faults) {
  const std::vector<PlatformPart> parts = all_parts(model);
  std::vector<PlatformPart> dead;
  const std::function<bool(std::size_t)> from = [&](std::size_t first) {
    bool holds = survives(model, schedule, dead);
    for (std::size_t i = first; holds && std::ssize(dead) < faults && i < parts.size(); ++i) {
      dead.push_back(parts[i]);
      holds = from(i + 1);
      dead.pop_back();
    }
    return holds;
  };
  return from(0);
}

}  // namespace ninefold::testing
