#include "host/analyses/schedule/flat/candidate.hpp"

#include "host/analyses/findings.hpp"
#include "host/analyses/schedule/check.hpp"
#include "host/faults/figures.hpp"

namespace ninefold::analyses::schedule::flat {

CandidatePtr assess(const Packing& packing, kernels::FlatDesign design) {
  const Request& request = packing.request;
  const Model& model = request.model;
  const kernels::Context context = request.run.on_host();
  context.spend(50 * design.operations.size());
  const Schedule schedule = packing.schedule_of(design);
  Candidate made{.design = std::move(design),
                 .replicas = schedule.replicas.size(),
                 .transfers = schedule.transfers.size()};
  for (const Replica& replica : schedule.replicas) {
    made.makespan = std::max(made.makespan, replica.end.value());
    made.lateness +=
        std::max(replica.end.value() - packing.problem.task[packing.task_number[replica.task]].due, 0.0);
  }
  check_constraints(model, schedule, request.placement, made.breaches, context.meter());
  std::erase_if(made.breaches, [](const Violation& violation) { return violation.rule == "task_deadline"; });
  check_tolerance(context, model, schedule, request.tolerate, made.breaches);
  if (request.figure == GoalKind::failure_per_hour) {
    made.faults = faults::fault_figures(context, model, schedule);
    if (!made.faults->per_hour) throw Abandoned();
    made.risk = made.chance = made.faults->per_hour->total;
  } else if (request.figure) {
    const ScheduleCheck checked = check_schedule(model, schedule, context.meter());
    insist_on(checked, "a schedule");
    made.risk = bounded_figure(checked, *request.figure, &ProbabilityBounds::high);
    made.chance = bounded_figure(checked, GoalKind::failure_probability, &ProbabilityBounds::high);
  }
  return std::make_shared<Candidate>(std::move(made));
}

bool Aim::prefers(const Candidate& a, const Candidate& b) const {
  const auto first = [&](const Candidate& of) {
    return std::tuple(of.breaches.size(), std::max(of.risk, goal), of.lateness);
  };
  if (first(a) != first(b)) return first(a) < first(b);
  if (deadline != kernels::infinity) {
    const auto punctual = [&](const Candidate& of) {
      return std::pair(std::max(of.makespan, deadline), of.chance);
    };
    if (punctual(a) != punctual(b)) return punctual(a) < punctual(b);
  }
  if (std::min(a.makespan, b.makespan) < std::max(a.makespan, b.makespan) * kernels::clearly_lower)
    return a.makespan < b.makespan;
  return std::tuple(a.replicas, a.chance, a.transfers) < std::tuple(b.replicas, b.chance, b.transfers);
}

}  // namespace ninefold::analyses::schedule::flat
