#include "kernels/bsh.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <set>

#include "kernels/reference/timeline.hpp"

namespace ninefold::kernels::reference {
namespace {

/// One replica that a ready task could have.
struct Member {
  int processor;
  double start;
  double hazard;
  double duration;
};

struct Choice {
  double start = 0;
  std::vector<int> processors;
};

double earliest_start(const PartialSchedule& schedule, int task, int processor) {
  double start = schedule.processor_free[processor];
  for (const int edge : edges_into(schedule.problem, task)) {
    for (auto [source, time] : schedule.replicas[schedule.problem.edges[edge].from]) {
      for (const RouteHop& hop : route(schedule.problem, edge, source, processor)) {
        time = std::max(time, schedule.link_free[hop.link]) + hop.duration;
      }
      start = std::max(start, time);
    }
  }
  return start;
}

std::vector<Member> possible_members(const PartialSchedule& schedule, int task, const TaskOutlook& outlook,
                                     const BlockGoal& goal) {
  std::vector<Member> pool;
  for (int p = 0; p < schedule.problem.processors; ++p) {
    const double wcet = schedule.problem.wcet_of(task, p);
    if (std::isinf(wcet)) continue;
    pool.push_back({p, earliest_start(schedule, task, p),
                    schedule.problem.processor_rate[p] * wcet + outlook.transfer_hazard,
                    wcet + (goal.credit_transfers ? outlook.transfer_time : 0)});
  }
  return pool;
}

bool block_passes(const std::vector<Member>& pool, const std::vector<int>& subset, const BlockGoal& goal) {
  double failure = 1;
  double duration = 0;
  for (const int i : subset) {
    failure *= -std::expm1(-pool[i].hazard);
    duration += pool[i].duration;
  }
  const double hazard = subset.size() == 1 ? pool[subset[0]].hazard : -std::log1p(-failure);
  return hazard <= (goal.rate * duration + goal.hazard) * block_slack;
}

/// Steps to the next subset of the same size in lexicographic order; false after the last.
bool advance(std::vector<int>& subset, int pool_size) {
  const int size = static_cast<int>(subset.size());
  for (int i = size - 1; i >= 0; --i) {
    if (subset[i] == pool_size - size + i) continue;
    std::iota(subset.begin() + i, subset.end(), subset[i] + 1);
    return true;
  }
  return false;
}

Choice best_subset(std::vector<Member> pool, int max_replicas, const BlockGoal& goal,
                   const WorkMeter& meter) {
  const int pool_size = static_cast<int>(pool.size());
  const int largest = std::min(max_replicas, pool_size);
  std::optional<Choice> best;
  for (int size = 1; size <= largest; ++size) {
    std::vector<int> subset(size);
    std::iota(subset.begin(), subset.end(), 0);
    do {
      meter.add(10 * subset.size());
      double start = 0;
      for (const int i : subset) start = std::max(start, pool[i].start);
      if (block_passes(pool, subset, goal) && (!best || start < best->start)) {
        best = Choice{start, {}};
        for (const int i : subset) best->processors.push_back(pool[i].processor);
      }
    } while (advance(subset, pool_size));
  }
  if (best) return *best;

  std::stable_sort(pool.begin(), pool.end(),
                   [](const Member& a, const Member& b) { return a.hazard < b.hazard; });
  Choice fallback;
  for (int i = 0; i < largest; ++i) {
    fallback.start = std::max(fallback.start, pool[i].start);
    fallback.processors.push_back(pool[i].processor);
  }
  std::sort(fallback.processors.begin(), fallback.processors.end());
  return fallback;
}

int best_router(const PartialSchedule& schedule, int edge, const std::vector<int>& targets) {
  std::set<int> places(targets.begin(), targets.end());
  for (const auto& replica : schedule.replicas[schedule.problem.edges[edge].from])
    places.insert(replica.first);
  const auto last_arrival = [&](int router) {
    std::vector<double> links = schedule.link_free;
    const std::vector<double> arrivals = schedule.deliver(edge, router, targets, links);
    return *std::max_element(arrivals.begin(), arrivals.end());
  };
  return *std::min_element(places.begin(), places.end(),
                           [&](int a, int b) { return last_arrival(a) < last_arrival(b); });
}

bool is_ready(const PartialSchedule& schedule, int task) {
  for (const int edge : edges_into(schedule.problem, task)) {
    if (schedule.replicas[schedule.problem.edges[edge].from].empty()) return false;
  }
  return schedule.replicas[task].empty();
}

Plan run(const Context& context, const ScheduleView& problem, const std::vector<TaskOutlook>& outlook,
         const BlockGoal& goal) {
  Plan plan(problem);
  PartialSchedule schedule(problem);
  const WorkMeter meter = context.meter();
  for (int& urgent : plan.order) {
    std::optional<Choice> chosen;
    for (int task = 0; task < problem.tasks; ++task) {
      meter.add(10 * problem.input_steps(task));
      if (!is_ready(schedule, task)) continue;
      meter.add(10 * problem.input_steps(task) * problem.processors);
      Choice choice = best_subset(possible_members(schedule, task, outlook[task], goal), problem.max_replicas,
                                  goal, meter);
      if (!chosen || choice.start + outlook[task].remaining > chosen->start + outlook[urgent].remaining) {
        chosen = std::move(choice);
        urgent = task;
      }
      if (context.should_stop()) break;
    }
    const std::vector<int>& targets = chosen.value().processors;
    ReplicaSet& set = plan.replicas[urgent];
    for (const int processor : targets) set.processor[set.count++] = static_cast<std::uint8_t>(processor);
    schedule.place(urgent, targets, [&](int edge) {
      meter.add(schedule.link_free.size() * targets.size());
      return plan.routers[edge] = static_cast<std::uint8_t>(best_router(schedule, edge, targets));
    });
  }
  return plan;
}

}  // namespace

std::vector<Plan> bsh(const Context& context, const ScheduleProblem& problem,
                      const std::vector<TaskOutlook>& outlook, std::span<const BlockGoal> goals) {
  std::vector<Plan> plans;
  for (const BlockGoal& goal : goals) plans.push_back(run(context, problem.view(InPlace{}), outlook, goal));
  return plans;
}

}  // namespace ninefold::kernels::reference
