#include "host/analyses/schedule/table/pool.hpp"

#include <algorithm>

#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/check_table.hpp"
#include "host/faults/figures.hpp"

namespace ninefold::analyses::schedule::table {

Candidate verify(const Problem& problem, Found found, double deadline) {
  const flat::Request& request = problem.request;
  const Model& model = request.model;
  const kernels::Context context = request.run.on_host();
  Candidate made{std::move(found)};
  const Schedule& schedule = made.found.schedule;
  made.checked = check_times(model, schedule);
  std::vector<Violation>& violations = made.checked.violations;
  if (made.checked.figures && made.checked.figures->table) {
    Findings findings(violations);
    check_constraints(model, schedule, request.placement, violations, context.meter());
    check_tolerance(context, model, schedule, request.tolerate, violations);
    check_latencies(model, *made.checked.figures->table, findings);
    findings.meet_deadline(model, deadline, made.checked.figures->makespan);
  }
  // What is late breaks other rules too, and says most.
  const auto late = std::find_if(violations.begin(), violations.end(),
                                 [](const Violation& one) { return one.rule == "task_deadline"; });
  if (!violations.empty()) {
    made.fault = (late != violations.end() ? *late : violations.front()).message;
    made.found.schedule = {};
    violations.clear();
  } else if (request.figure == GoalKind::failure_per_hour) {
    const FaultFigures& faults = made.checked.faults.emplace(faults::fault_figures(context, model, schedule));
    if (!faults.per_hour) throw kernels::Abandoned();
    made.risk = faults.per_hour->total;
  } else if (request.figure) {
    made.checked = check_schedule(model, schedule, context.meter());
    made.risk = bounded_figure(made.checked, *request.figure, &ProbabilityBounds::high);
  }
  return made;
}

const Candidate& best_of(const std::vector<Candidate>& candidates, double goal, bool safest) {
  const auto key = [&](const Candidate& of) {
    const Found& own = of.found;
    std::size_t replicas = 0;
    for (const std::vector<int>& hosts : own.design.hosts) replicas += hosts.size();
    return std::tuple(of.fault.has_value(), own.exposure.breaches, own.times.excess, std::max(of.risk, goal),
                      safest ? of.risk : 0, std::round(own.times.largest * 1e9), replicas, own.times.mean);
  };
  return *std::ranges::min_element(candidates, {}, key);
}

}  // namespace ninefold::analyses::schedule::table
