#include "host/analyses/schedule/flat/rules.hpp"

#include <algorithm>
#include <utility>

#include "host/core/disjoint_sets.hpp"
#include "host/core/text.hpp"
#include "host/model/lanes.hpp"
#include "host/model/parts.hpp"
#include "host/model/place.hpp"
#include "kernels/schedule_problem.hpp"

namespace ninefold::analyses::schedule::flat {
namespace {

void pin(const Model& model, const Task& task, std::vector<int> hosts, std::string_view by,
         TaskRules& rules) {
  if (hosts.empty()) return;
  std::sort(hosts.begin(), hosts.end());
  const auto refuse = [&](const std::string& cause) { fail(place(model, task), std::string(by) + cause); };
  for (const int host : hosts) {
    if (!wcet_on(model, task.wcet, host))
      refuse(" puts it on " + quote(model.processors[host].name) + ", where it has no WCET");
  }
  if (rules.pinned && hosts != rules.hosts) refuse(" puts it on other processors than the model does");
  const auto count = static_cast<int>(hosts.size());
  if (count < task.min_replicas.value_or(1) || count > task.max_replicas.value_or(count))
    refuse(" gives it a number of replicas that min_replicas or max_replicas forbids");
  rules.hosts = std::move(hosts);
  rules.pinned = true;
  rules.least = count;
}

void add_own_rules(const Request& request, const Task& task, TaskRules& rules) {
  const Model& model = request.model;
  for (std::size_t p = 0; p < model.processors.size(); ++p) {
    if (task.wcet.on(p)) rules.hosts.push_back(static_cast<int>(p));
  }
  rules.least = task.min_replicas.value_or(1);
  if (task.processor) pin(model, task, {static_cast<int>(*task.processor)}, "its processor", rules);
  pin(model, task, {task.placement.begin(), task.placement.end()}, "its placement", rules);
  std::sort(rules.rows.begin(), rules.rows.end(),
            [](const PlacedReplica* a, const PlacedReplica* b) { return a->processor < b->processor; });
  std::vector<int> placed;
  placed.reserve(rules.rows.size());
  for (const PlacedReplica* row : rules.rows) placed.push_back(static_cast<int>(row->processor));
  pin(model, task, std::move(placed), "the placement file", rules);
}

void join_groups(const Model& model, std::vector<TaskRules>& all) {
  DisjointSets groups(all.size());
  for (const std::vector<std::size_t>& group : model.together) {
    for (const std::size_t task : group) groups.join(task, group.front());
  }
  for (std::size_t task = 0; task < all.size(); ++task) {
    const TaskRules& own = all[task];
    TaskRules& leader = all[all[task].leader = static_cast<int>(groups.root(task))];
    if (&leader == &own) continue;
    std::erase_if(leader.hosts,
                  [&](int p) { return !std::binary_search(own.hosts.begin(), own.hosts.end(), p); });
    leader.least = std::max(leader.least, own.least);
    leader.pinned = leader.pinned || own.pinned;
  }
}

bool all_connected(const Model& model) {
  std::vector<bool> reached(model.processors.size());
  reached[0] = true;
  for (bool more = true; std::exchange(more, false);) {
    for (const Link& link : model.links) {
      if (std::none_of(link.connects.begin(), link.connects.end(), [&](std::size_t p) { return reached[p]; }))
        continue;
      for (const std::size_t p : link.connects) {
        more = more || !reached[p];
        reached[p] = true;
      }
    }
  }
  return std::find(reached.begin(), reached.end(), false) == reached.end();
}

/// By task: whether one replica may be unable to reach all that must get its data.
std::vector<bool> may_be_cut_off(const Request& request) {
  const Model& model = request.model;
  const bool connected = all_connected(model);
  std::vector<bool> cut_off(model.tasks.size());
  for (const Edge& edge : model.edges) {
    const std::size_t links = edge.time.entries().size();
    if (!connected || (links > 0 && links < model.links.size())) cut_off[edge.from] = true;
  }
  return cut_off;
}

}  // namespace

std::vector<TaskRules> rules_of(const Request& request) {
  const Model& model = request.model;
  require_sound(model, request.placement);
  std::vector<TaskRules> all(model.tasks.size());
  for (const PlacedReplica& row : request.placement.replicas) all[row.task].rows.push_back(&row);
  const std::vector<bool> related = safety_related_tasks(model, request.graph);
  const WorkMeter meter = request.run.meter();
  for (std::size_t task = 0; task < all.size(); ++task) {
    meter.add(4 * model.processors.size());
    TaskRules& rules = all[task];
    rules.leader = static_cast<int>(task);
    rules.vital = related[task] && request.tolerate > 0;
    rules.counts = request.figure && (related[task] || request.figure != GoalKind::failure_per_hour);
    add_own_rules(request, model.tasks[task], rules);
  }
  join_groups(model, all);

  // A task's own cap binds its group, but the general one yields to what a member must have.
  std::vector<int> cap(all.size(), kernels::replica_limit);
  std::vector<bool> needs_copies = may_be_cut_off(request);
  for (std::size_t task = 0; task < all.size(); ++task) {
    const TaskRules& own = all[task];
    const bool pinned =
        model.tasks[task].processor || !model.tasks[task].placement.empty() || !own.rows.empty();
    const int stated = pinned ? static_cast<int>(own.hosts.size()) : kernels::replica_limit;
    cap[own.leader] = std::min({cap[own.leader], stated, model.tasks[task].max_replicas.value_or(stated)});
    needs_copies[own.leader] = needs_copies[own.leader] || needs_copies[task] || own.vital || own.counts;
  }
  for (std::size_t task = 0; task < all.size(); ++task) {
    TaskRules& own = all[task];
    const TaskRules& leader = all[own.leader];
    own.hosts = leader.hosts;
    own.pinned = leader.pinned;
    own.least = leader.least;
    own.most = std::min({cap[own.leader], static_cast<int>(own.hosts.size()),
                         std::max(own.least, needs_copies[own.leader] ? request.max_replicas : 1)});
  }
  for (const std::vector<std::size_t>& group : model.apart) {
    // A larger group cannot be kept apart at all, and that is found without its pairs.
    for (std::size_t i = 0; group.size() <= model.processors.size() && i < group.size(); ++i) {
      for (const std::size_t other : group) {
        if (other != group[i]) all[group[i]].apart.push_back(static_cast<int>(other));
      }
    }
  }
  return all;
}

unsigned heard_by(const Request& request, const PlacedReplica& target, const TaskRules& source) {
  unsigned heard = 0;
  for (std::size_t i = 0; i < source.rows.size(); ++i)
    heard |= listens(request.model, request.placement, target, *source.rows[i], source.rows) ? 1U << i : 0;
  return heard;
}

}  // namespace ninefold::analyses::schedule::flat
