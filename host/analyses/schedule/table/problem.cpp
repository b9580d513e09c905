#include "host/analyses/schedule/table/problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "host/core/limits.hpp"
#include "host/model/parts.hpp"
#include "host/model/place.hpp"

namespace ninefold::analyses::schedule::table {
namespace {

constexpr std::size_t most_pairs = 1'024;

/// Calls `visit` with each set of `size` of the parts.
template <class Visit>
void for_each_set(const std::vector<PlatformPart>& parts, std::size_t size, const Visit& visit) {
  std::vector<std::size_t> chosen(size);
  std::iota(chosen.begin(), chosen.end(), 0);
  for (bool more = size <= parts.size(); more;) {
    std::vector<PlatformPart> set;
    set.reserve(size);
    for (const std::size_t i : chosen) set.push_back(parts[i]);
    visit(std::move(set));
    std::size_t place = size;
    while (place > 0 && chosen[place - 1] == parts.size() - size + place - 1) --place;
    more = place > 0;
    if (more)
      std::iota(chosen.begin() + static_cast<std::ptrdiff_t>(place) - 1, chosen.end(), chosen[place - 1] + 1);
  }
}

}  // namespace

Scenarios::Scenarios(const flat::Request& request) {
  const Model& model = request.model;
  const std::vector<PlatformPart> parts = all_parts(model);
  const auto chance_of = [&](const std::vector<PlatformPart>& set) {
    double chance = 1;
    for (const PlatformPart part : set)
      chance *= std::min(
          1.0, permanent_rate_of(model, part).value_or(0).value() * model.mission_time.value_or(0).value());
    return chance;
  };
  members.emplace_back();
  for_each_set(parts, 1, [&](std::vector<PlatformPart> set) { members.push_back(std::move(set)); });
  singles = members.size();
  const std::size_t faults = std::min<std::size_t>(request.tolerate, parts.size());
  for_each_set(parts, faults > 1 ? faults : parts.size() + 1, [&](std::vector<PlatformPart> set) {
    if (members.size() - singles == limits::fault_sets)
      fail(place(model),
           fmt::format(
               "there are more than {} sets of {} faults to tolerate; lower --tolerate, or use fewer parts",
               limits::fault_sets, faults));
    members.push_back(std::move(set));
  });
  const std::size_t usual_count = members.size();
  if (request.figure == GoalKind::failure_per_hour && faults != 2 && parts.size() < 1000) {
    for_each_set(parts, 2, [&](std::vector<PlatformPart> set) {
      if (chance_of(set) > 0) members.push_back(std::move(set));
    });
    std::stable_sort(members.begin() + static_cast<std::ptrdiff_t>(usual_count), members.end(),
                     [&](const auto& a, const auto& b) { return chance_of(a) > chance_of(b); });
    members.resize(std::min(members.size(), usual_count + most_pairs));
  }
  required = usual = all = Bits((members.size() + 63) / 64);
  dead.assign(model.processors.size() + model.links.size(), all);
  for (std::size_t i = 0; i < members.size(); ++i) {
    const auto add_to = [&](Bits& bits) { bits[i / 64] |= std::uint64_t{1} << i % 64; };
    const auto kill = [&](PlatformPart part) {
      add_to(dead[part.index + (part.kind == PartKind::link ? model.processors.size() : 0)]);
    };
    chances.push_back(chance_of(members[i]));
    add_to(all);
    if (i < usual_count) add_to(usual);
    if (i < (faults > 0 ? usual_count : 1)) add_to(required);
    for (const PlatformPart part : members[i]) {
      if (part.kind != PartKind::common_cause) {
        kill(part);
      } else {
        std::ranges::for_each(model.common_causes[part.index].takes, kill);
      }
    }
  }
}

Problem::Problem(const flat::Request& asked, const Rates& of_model, std::vector<flat::TaskRules> task_rules)
    : request(asked),
      rates(of_model),
      rules(std::move(task_rules)),
      scenarios(asked),
      related(safety_related_tasks(asked.model, asked.graph)),
      followers(rules.size()) {
  for (std::size_t task = 0; task < rules.size(); ++task) {
    followers[rules[task].leader].push_back(static_cast<int>(task));
    wraps = wraps || rates.release(task, 0) > 0 || rates.deadline(task) > rates.period[task];
  }
  for (const Chain& chain : model().chains) {
    std::vector<int>& edges = chain_edges.emplace_back();
    for (std::size_t i = 1; i < chain.tasks.size(); ++i)
      edges.push_back(request.graph.edge_between(model(), chain.tasks[i - 1], chain.tasks[i]));
  }
}

}  // namespace ninefold::analyses::schedule::table
