#include "host/analyses/schedule/flat/bound.hpp"

#include <algorithm>
#include <numeric>

#include "host/analyses/schedule/flat/obstacles.hpp"

namespace ninefold::analyses::schedule::flat {
namespace {

using kernels::ScenarioSet;

void bound_in(const Packing& packing, const Reach& reach, int scenario, TimeBound& bound) {
  const Request& request = packing.request;
  const WorkMeter meter = request.run.meter();
  std::vector<double> first_end(bound.end.size());
  std::vector<double> forced(packing.problem.processors);
  std::vector<bool> used(forced.size());
  double work = 0;
  std::vector<double> times;
  for (const int task : request.graph.order) {
    const TaskRules& rules = packing.rules[task];
    if (scenario > 0 && !rules.vital) continue;
    meter.add(8 * rules.hosts.size() + 2 * request.graph.in.of(task).size());
    times.clear();
    for (const int p : rules.hosts) {
      if (!reach.works(task, p, scenario / ScenarioSet::size).has(scenario % ScenarioSet::size)) continue;
      times.push_back(packing.wcet(task, p));
      used[p] = true;
    }
    const auto count =
        std::min<std::ptrdiff_t>(scenario > 0 ? 1 : replicas_needed(request, rules), std::ssize(times));
    std::partial_sort(times.begin(), times.begin() + count, times.end());
    double start = request.model.tasks[task].offset.value();
    for (const int edge : request.graph.in.of(task))
      start = std::max(start, first_end[request.model.edges[edge].from]);
    first_end[task] = start + times.at(0);
    bound.end[task] = std::max(bound.end[task], start + times[count - 1]);
    work = std::accumulate(times.begin(), times.begin() + count, work);
    for (const int p : rules.hosts) forced[p] += count == std::ssize(rules.hosts) ? packing.wcet(task, p) : 0;
  }
  const auto processors = std::max<double>(1, std::count(used.begin(), used.end(), true));
  bound.makespan =
      std::max({bound.makespan, work / processors, *std::max_element(forced.begin(), forced.end()),
                *std::max_element(bound.end.begin(), bound.end.end())});
}

}  // namespace

TimeBound bound_times(const Packing& packing, const Reach& reach) {
  TimeBound bound{0, std::vector<double>(packing.rules.size())};
  // Sets of processors and common causes tell most, and those stand at both ends of the list.
  const int last = packing.scenarios.required;
  for (int scenario = 0; scenario <= last; ++scenario) {
    if (scenario <= 32 || scenario + 32 > last) bound_in(packing, reach, scenario, bound);
  }
  return bound;
}

}  // namespace ninefold::analyses::schedule::flat
