#include "host/devices/self_test.hpp"

#include "ninefold/schedule.hpp"

namespace ninefold {
namespace {

/// Uneven on purpose, with routes of two hops, so that a wrong choice shows in the figures.
Model small_model() {
  Model model;
  for (int p = 0; p < 5; ++p)
    model.processors.push_back({"P" + std::to_string(p), 1e-5 * (1 + p), 1 + 0.25 * p});
  connect(model, Topology::ring, 2e-4);
  for (std::size_t t = 0; t < 12; ++t) {
    model.tasks.push_back({"t" + std::to_string(t), static_cast<double>(4 + t * 7 % 11)});
    if (t >= 2) model.edges.push_back({t / 2 - 1, t, static_cast<double>(1 + t % 4)});
    if (t >= 6) model.edges.push_back({t - 2, t, 2.0});
  }
  return model;
}

}  // namespace

std::vector<double> self_test(const Executor& executor) {
  const Model model = small_model();
  std::vector<double> figures;
  for (const ScheduleMethod method : {ScheduleMethod::bsh, ScheduleMethod::search}) {
    for (const ParetoRun& run :
         pareto(model, {.goals = {1e-3, 1e-6, 1e-9}, .method = method, .effort = 0.01}, executor).runs) {
      figures.insert(figures.end(), {run.figures.makespan.value(), run.figures.failure_rate.value(),
                                     run.on_front ? 1.0 : 0.0});
    }
  }
  return figures;
}

}  // namespace ninefold
