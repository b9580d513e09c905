#include "host/analyses/schedule/exact/choices.hpp"

#include <algorithm>
#include <array>

#include "kernels/common/search/block_hazard.hpp"

namespace ninefold::analyses::schedule::exact {
namespace {

using kernels::bit;
using kernels::has_bit;
using kernels::infinity;

constexpr std::size_t most_routes = 70;

/// Adds all routes that begin with `route`, which has come to `at`. `passed` has the processors on its links:
/// to come back to one is a detour that the earlier link could have saved. False if there are too many.
bool extend(const Model& model, const Edge& edge, const Route& route, std::size_t at, std::uint32_t passed,
            Way* ways) {
  for (std::size_t link = 0; link < model.links.size(); ++link) {
    const std::vector<std::size_t>& members = model.links[link].connects;
    const std::optional<double> time = time_on(model, edge, link);
    if (!time || std::find(members.begin(), members.end(), at) == members.end()) continue;
    Route longer = route;
    longer.hops.emplace_back(link, *time);
    longer.time += *time;
    longer.hazard += *time * model.links[link].failure_rate.value_or(0).value();
    std::uint32_t reached = passed;
    for (const std::size_t next : members) reached |= bit(static_cast<int>(next));
    for (const std::size_t next : members) {
      if (has_bit(passed, static_cast<int>(next))) continue;
      std::vector<Route>& routes = ways[next].routes;
      if (std::none_of(routes.begin(), routes.end(),
                       [&](const Route& known) { return known.hops == longer.hops; }))
        routes.push_back(longer);
      if (routes.size() > most_routes || !extend(model, edge, longer, next, reached, ways)) return false;
    }
  }
  return true;
}

std::vector<Subset> subsets_of(const Choices& choices, int task) {
  const kernels::ScheduleProblem& problem = choices.study.quick.problem;
  std::vector<Subset> subsets;
  std::array<double, most_processors> hazards{};
  for (std::uint32_t hosts = 1; hosts < bit(choices.processors); ++hosts) {
    double work = 0;
    for (const int p : kernels::SetBits{hosts}) {
      work += choices.wcet_of(task, p);
      hazards[p] = choices.wcet_of(task, p) * problem.processor_rate[p];
    }
    if (work != infinity && kernels::count_bits(hosts) <= problem.max_replicas)
      subsets.push_back({hosts, kernels::searching::block_hazard(hazards.data(), hosts), work});
  }
  std::stable_sort(subsets.begin(), subsets.end(),
                   [](const Subset& a, const Subset& b) { return a.work < b.work; });
  return subsets;
}

}  // namespace

std::optional<Choices> list_choices(const Study& study) {
  const Model& model = study.model;
  const kernels::ScheduleProblem& problem = study.quick.problem;
  if (problem.tasks > most_tasks || problem.edge_count > most_edges || problem.processors > most_processors ||
      problem.links > 20)
    return std::nullopt;
  // The search keeps each task to one part of a platform that is not connected, and could not go on from
  // another.
  if (problem.wcet != wcet_table(model, problem.stride, study.run.meter())) return std::nullopt;
  Choices choices{study, problem.processors, wcet_table(model, problem.processors, study.run.meter())};
  for (int task = 0; task < problem.tasks; ++task) {
    double worst = 0;
    for (const Subset& subset : choices.subsets.emplace_back(subsets_of(choices, task)))
      worst = std::max(worst, subset.hazard);
    choices.worst_hazard += worst;
  }
  for (const std::vector<double>* rates : {&problem.processor_rate, &problem.link_rate})
    choices.worst_rate = std::max(choices.worst_rate, *std::max_element(rates->begin(), rates->end()));
  const std::size_t count = model.processors.size();
  for (const Edge& edge : model.edges) {
    double worst = 0;
    for (std::size_t source = 0; source < count; ++source) {
      choices.ways.resize(choices.ways.size() + count);
      Way* ways = &choices.ways[choices.ways.size() - count];
      ways[source].routes = {Route{}};
      if (!extend(model, edge, {}, source, bit(static_cast<int>(source)), ways)) return std::nullopt;
      for (Way& way : std::span(ways, count)) {
        std::stable_sort(way.routes.begin(), way.routes.end(),
                         [](const Route& a, const Route& b) { return a.time < b.time; });
        for (const Route& route : way.routes) {
          way.time = std::min(way.time, route.time);
          way.hazard = std::min(way.hazard, route.hazard);
          worst = std::max(worst, route.hazard);
        }
      }
    }
    choices.worst_hazard += 2 * worst;
  }
  return choices;
}

}  // namespace ninefold::analyses::schedule::exact
