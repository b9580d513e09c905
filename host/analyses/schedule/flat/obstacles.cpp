#include "host/analyses/schedule/flat/obstacles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <numeric>
#include <set>

#include "host/analyses/fault_text.hpp"
#include "host/analyses/schedule/flat/hourly_floor.hpp"
#include "host/core/text.hpp"

namespace ninefold::analyses::schedule::flat {
namespace {

using kernels::ScenarioSet;

template <class Hosts>
std::string hosts_text(const Model& model, const Hosts& hosts) {
  std::vector<PlatformPart> parts;
  parts.reserve(hosts.size());
  for (const int host : hosts) parts.push_back({PartKind::processor, static_cast<std::size_t>(host)});
  return names_text(model, parts);
}

std::string task_text(const Model& model, std::size_t task) {
  return "task " + quote(model.tasks[task].name);
}

/// With the task of its group, if any, that confines it most.
std::string group_text(const Model& model, const std::vector<TaskRules>& all, std::size_t task) {
  const auto room = [&](std::size_t member) {
    const Task& own = model.tasks[member];
    const std::size_t hosts = own.processor            ? 1
                              : !own.placement.empty() ? own.placement.size()
                                                       : own.wcet.entries().size();
    return std::min<std::size_t>(hosts > 0 ? hosts : model.processors.size(),
                                 own.max_replicas.value_or(INT_MAX));
  };
  std::optional<std::size_t> partner;
  for (std::size_t other = 0; other < all.size(); ++other) {
    if (other != task && all[other].leader == all[task].leader && (!partner || room(other) < room(*partner)))
      partner = other;
  }
  return task_text(model, task) +
         (partner ? ", which goes together with " + quote(model.tasks[*partner].name) + "," : "");
}

bool has_partner(const std::vector<TaskRules>& all, std::size_t task) {
  return std::count_if(all.begin(), all.end(),
                       [&](const TaskRules& other) { return other.leader == all[task].leader; }) > 1;
}

std::string more_hosts_advice(const Request& request, const std::vector<TaskRules>& all, std::size_t task) {
  if (all[task].hosts.size() == request.model.processors.size()) return "add processors";
  if (has_partner(all, task)) return "give the tasks of its group more processors in common, or part them";
  return all[task].pinned ? "place it on more processors" : "give it a WCET on more processors";
}

/// For a vital task: why it is, or how it could cease to be.
std::string why_vital(const Request& request, const std::vector<TaskRules>& all, std::size_t task) {
  for (const int edge : request.graph.out.of(task)) {
    const std::size_t successor = request.model.edges[edge].to;
    if (all[successor].vital)
      return " (it counts as safety-related, since " + quote(request.model.tasks[successor].name) +
             " needs it)";
  }
  return ", or set safety_related: false if its loss does no harm";
}

std::string where_text(const Model& model, const std::vector<TaskRules>& all, std::size_t task) {
  if (all[task].hosts.empty()) return group_text(model, all, task) + " can run on no processor";
  return group_text(model, all, task) + " can run only on " + hosts_text(model, all[task].hosts);
}

std::optional<Shortfall> too_few_replicas(const Request& request, const std::vector<TaskRules>& all,
                                          std::size_t task) {
  const Model& model = request.model;
  const TaskRules& rules = all[task];
  const int needed = replicas_needed(request, rules);
  if (rules.most >= needed) return std::nullopt;
  const std::string need = needed > rules.least
                               ? fmt::format("it needs {} replicas to survive {} fault{}", needed,
                                             request.tolerate, request.tolerate == 1 ? "" : "s")
                               : fmt::format("it must have {} replica{}", needed, needed == 1 ? "" : "s");
  if (std::ssize(rules.hosts) < needed) {
    return impossible(task, fmt::format("{}, but {}; {}{}", where_text(model, all, task), need,
                                        more_hosts_advice(request, all, task),
                                        needed > rules.least ? why_vital(request, all, task) : ""));
  }
  const bool general = rules.most == request.max_replicas && needed > rules.least;
  return impossible(
      task, fmt::format("{} may have at most {} replica{}, but {}; raise {}", group_text(model, all, task),
                        rules.most, rules.most == 1 ? "" : "s", need,
                        general                  ? "--max-replicas"
                        : has_partner(all, task) ? "the max_replicas in its group"
                                                 : "max_replicas"));
}

std::optional<Shortfall> too_few_processors(const Request& request, const std::vector<TaskRules>& all,
                                            std::span<const std::size_t> group) {
  const Model& model = request.model;
  std::set<int> hosts;
  std::set<int> leaders;
  int needed = 0;
  for (const std::size_t task : group) {
    if (!leaders.insert(all[task].leader).second)
      return impossible(task, group_text(model, all, task) +
                                  " must also keep apart from a task of that group; drop one of the rules");
    hosts.insert(all[task].hosts.begin(), all[task].hosts.end());
    needed += std::max(replicas_needed(request, all[task]), replicas_needed(request, all[all[task].leader]));
  }
  if (needed <= std::ssize(hosts)) return std::nullopt;
  return impossible(
      group[0],
      fmt::format("tasks {} and {}{} must keep apart, which takes {} processors, but they can run only on {}",
                  quote(model.tasks[group[0]].name), quote(model.tasks[group[1]].name),
                  group.size() > 2 ? fmt::format(" and {} more", group.size() - 2) : "", needed,
                  hosts_text(model, hosts)));
}

/// Why no design has the task in a scenario, although one may have each of its predecessors.
std::string why_lost(const Packing& packing, const Reach& reach, int task, int scenario) {
  const Model& model = packing.request.model;
  const int block = scenario / ScenarioSet::size;
  const int bit = scenario % ScenarioSet::size;
  const std::string faults = names_text(model, packing.scenarios.members[scenario]);
  std::vector<int> alive = packing.rules[task].hosts;
  std::erase_if(alive, [&](int p) { return packing.view.dead_in(p, block).has(bit); });
  if (alive.empty()) {
    const std::string where = where_text(model, packing.rules, task);
    if (faults == hosts_text(model, packing.rules[task].hosts))
      return where + "; " + more_hosts_advice(packing.request, packing.rules, task);
    return fmt::format("{}, which {} lost with {}; let it run on a processor that is not", where,
                       packing.rules[task].hosts.size() == 1 ? "is" : "are all", faults);
  }
  for (const int edge : packing.request.graph.in.of(task)) {
    if (std::any_of(alive.begin(), alive.end(),
                    [&](int p) { return reach.arrives(edge, p, block).has(bit); }))
      continue;
    const auto source = static_cast<int>(model.edges[edge].from);
    std::vector<int> senders = packing.rules[source].hosts;
    std::erase_if(senders, [&](int p) { return !reach.works(source, p, block).has(bit); });
    const std::string way =
        fmt::format("path from {} ({}) to {} ({})", hosts_text(model, senders), task_text(model, source),
                    hosts_text(model, alive), task_text(model, task));
    return scenario == 0
               ? "there is no " + way + "; add a link, or let the two run on one processor"
               : fmt::format(
                     "every {} is lost with {}; add another path, or let the two run on the same processors",
                     way, faults);
  }
  return fmt::format("{}no processor of {} has a path from all its predecessors; add a link",
                     scenario == 0 ? "" : "without " + faults + ", ", task_text(model, task));
}

std::optional<Shortfall> unheard_row(const Packing& packing) {
  const Model& model = packing.request.model;
  for (int edge = 0; edge < std::ssize(model.edges); ++edge) {
    const TaskRules& source = packing.rules[model.edges[edge].from];
    for (const PlacedReplica* row : packing.rules[model.edges[edge].to].rows) {
      const unsigned heard = heard_by(packing.request, *row, source);
      for (std::size_t i = 0; i < source.rows.size(); ++i) {
        if ((heard >> i & 1U) == 0 ||
            packing.connected(edge, source.hosts[i], static_cast<int>(row->processor), 0).has(0))
          continue;
        return impossible(
            row->task,
            fmt::format("by the placement, {} on {} listens to {} on {}, but there is no path; add one, or "
                        "give the rows lanes that part them",
                        task_text(model, row->task), model.processors[row->processor].name,
                        task_text(model, model.edges[edge].from), model.processors[source.hosts[i]].name));
      }
    }
  }
  return std::nullopt;
}

/// Whether `left` more replicas could survive the open scenarios. In doubt, they could.
bool can_cover(const Reach& reach, const TaskRules& rules, int task, const std::vector<ScenarioSet>& open,
               int left, int& budget) {
  const auto first = std::find_if(open.begin(), open.end(), std::mem_fn(&ScenarioSet::any));
  if (first == open.end() || --budget < 0) return true;
  const int bit = ScenarioSet(*first).pop();
  for (const int p : rules.hosts) {
    if (left == 0 || !reach.works(task, p, static_cast<int>(first - open.begin())).has(bit)) continue;
    std::vector<ScenarioSet> rest = open;
    for (int block = 0; block < std::ssize(rest); ++block) rest[block] &= ~reach.works(task, p, block);
    if (can_cover(reach, rules, task, rest, left - 1, budget)) return true;
  }
  return false;
}

/// The first task that some of the scenarios lose in every design, and that scenario.
template <class Among>
std::optional<std::pair<int, int>> first_hopeless(const Packing& packing, const Reach& reach,
                                                  const Among& among) {
  for (const int task : packing.request.graph.order) {
    for (int block = 0; block < packing.problem.blocks; ++block) {
      for (ScenarioSet set = reach.hopeless(task, block); set.any();) {
        const int scenario = block * ScenarioSet::size + set.pop();
        if (among(packing.rules[task], scenario)) return std::pair(task, scenario);
      }
    }
  }
  return std::nullopt;
}

}  // namespace

Shortfall impossible(std::size_t task, const std::string& reason) {
  return {.limiting_task = task, .reason = "impossible: " + reason, .impossible = true};
}

std::optional<Shortfall> obstacle_in_rules(const Request& request, const std::vector<TaskRules>& rules) {
  for (const int task : request.graph.order) {
    if (auto found = too_few_replicas(request, rules, task)) return found;
  }
  for (const std::vector<std::size_t>& group : request.model.apart) {
    if (auto found = too_few_processors(request, rules, group)) return found;
  }
  for (std::size_t task = 0; task < rules.size(); ++task) {
    for (const int other : rules[task].apart) {
      request.run.context().spend(50 * rules[task].hosts.size());
      if (auto found = too_few_processors(request, rules, std::array{task, static_cast<std::size_t>(other)}))
        return found;
    }
  }
  return std::nullopt;
}

std::optional<Shortfall> obstacle_in_platform(const Packing& packing, const Reach& reach) {
  if (auto found = unheard_row(packing)) return found;
  for (const int last : {0, packing.scenarios.required}) {
    const auto lost = first_hopeless(packing, reach, [&](const TaskRules& rules, int scenario) {
      return scenario == 0 || (rules.vital && scenario <= last);
    });
    if (lost) return impossible(lost->first, why_lost(packing, reach, lost->first, lost->second));
  }
  for (const int task : packing.request.graph.order) {
    const TaskRules& rules = packing.rules[task];
    int budget = 2'000;
    if (rules.vital && !can_cover(reach, rules, task, packing.problem.required, rules.most, budget)) {
      return impossible(
          task,
          fmt::format(
              "any {} of the processors of {} can be lost or cut off by {} fault{}; allow it more replicas",
              rules.most, task_text(packing.request.model, task), packing.request.tolerate,
              packing.request.tolerate == 1 ? "" : "s"));
    }
    packing.request.run.context().spend(static_cast<std::size_t>(2'000 - budget) * 20 * rules.hosts.size());
  }
  return std::nullopt;
}

std::optional<Shortfall> obstacle_in_rates(const Packing& packing, const Reach& reach, double goal) {
  const Model& model = packing.request.model;
  const double over = goal * (1 + 1e-9);
  const auto lost = first_hopeless(packing, reach, [&](const TaskRules& rules, int scenario) {
    return rules.counts && packing.problem.terms[scenario].permanent > over;
  });
  if (lost) {
    return impossible(lost->first, fmt::format("the loss of {} adds {}, which is over the goal: {}{}",
                                               names_text(model, packing.scenarios.members[lost->second]),
                                               per_hour_text(packing.problem.terms[lost->second].permanent),
                                               why_lost(packing, reach, lost->first, lost->second),
                                               packing.scenarios.members[lost->second].size() > 1
                                                   ? ", or shorten the mission time"
                                                   : ""));
  }
  const HourlyFloors floors(packing);
  for (const int task : packing.request.graph.order) {
    const HourlyFloor floor = packing.rules[task].counts ? floors.of(task) : HourlyFloor{0};
    if (floor.total <= over) continue;
    if (floor.undetected > over) {
      // The last value of so many digits that is surely too low.
      const double allowed = goal / floor.all_faults;
      const int digits = goal > 0 ? std::min(1 - static_cast<int>(std::floor(std::log10(allowed))), 15) : 15;
      const double scale = std::pow(10, digits);
      return impossible(
          task, fmt::format(
                    "undetected faults alone exceed the goal, with {} or more: coverage must be more than "
                    "{:.{}f}, and higher for any more parts that a design uses",
                    per_hour_text(floor.undetected), (std::ceil((1 - allowed) * scale) - 1) / scale, digits));
    }
    return impossible(
        task,
        fmt::format(
            "{} fails {} or more by permanent and undetected faults alone, at best with {}; {}{}take parts "
            "with a lower rate or a higher coverage",
            task_text(model, task), per_hour_text(floor.total, digits_between(floor.total, goal)),
            counted(floor.replicas, "replica"),
            floor.replicas == packing.rules[task].most ? "allow it more replicas or processors, or " : "",
            floor.replicas > 1 ? "shorten the mission, or " : ""));
  }
  return std::nullopt;
}

}  // namespace ninefold::analyses::schedule::flat
