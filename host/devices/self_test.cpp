#include "host/devices/self_test.hpp"

#include "ninefold/ninefold.hpp"

namespace ninefold {

std::vector<double> self_test(const Executor& executor) {
  // A ring has routes of several hops.
  const Model model =
      generate({.tasks = 12, .processors = 5, .topology = Topology::ring, .link_failure_rate = 1e-4});
  std::vector<double> figures;
  for (const ScheduleMethod method : {ScheduleMethod::bsh, ScheduleMethod::search}) {
    for (const ParetoRun& run :
         pareto(model, {.goals = {1e-3, 1e-6, 1e-9}, .method = method, .effort = 0.01}, executor).runs) {
      figures.insert(figures.end(), {run.figures.makespan.value(), run.figures.failure_rate.value(),
                                     run.on_front ? 1.0 : 0.0});
    }
  }
  for (const AsilPoint& point :
       asil(generate({.kind = ModelKind::asil, .tasks = 9, .processors = 5}), {.front = true}, executor)
           .front) {
    figures.insert(figures.end(), {point.cost, point.failure_probability.value()});
  }
  for (const FpgaDesign& design :
       fpga(generate({.kind = ModelKind::fpga, .tasks = 7}), {.prefetch = true}, executor).front) {
    figures.insert(figures.end(),
                   {design.figures.makespan.value(), design.figures.failure_probability.value()});
  }
  const Schedule routed =
      schedule(model, {.max_failure_rate = 1e-5, .method = ScheduleMethod::bsh}, executor).schedule;
  const Model system = generate({.kind = ModelKind::availability});
  for (const SimulateMethod method : {SimulateMethod::plain, SimulateMethod::rare}) {
    figures.push_back(
        simulate(model, routed, {.samples = 8192, .method = method}, executor).estimate.value());
    figures.push_back(simulate(system, availability(system), {.samples = 2000, .method = method}, executor)
                          .estimate.value());
  }
  Model mortal = model;
  mortal.time_unit = TimeUnit::ms;
  mortal.period = mortal.mission_time = 1e4;
  for (Processor& processor : mortal.processors) processor.permanent_rate = 1e-6;
  for (Link& link : mortal.links) link.permanent_rate = 1e-6;
  for (const PartImportance& part : safety(mortal, routed, {}, executor).parts)
    figures.push_back(part.importance.value_or(0));
  const ScheduleResult tolerant = schedule(mortal, {.effort = 0.01, .tolerate = 1}, executor);
  figures.push_back(tolerant.figures.utilization.value());
  return figures;
}

}  // namespace ninefold
