#include "ninefold/schedule.hpp"

#include <fmt/core.h>

#include "host/check/schedule.hpp"
#include "host/core/limits.hpp"
#include "host/core/number.hpp"
#include "host/core/text.hpp"
#include "host/model/validate.hpp"
#include "host/schedule/bsh.hpp"
#include "host/schedule/goal_range.hpp"
#include "kernels/parallel.hpp"
#include "kernels/pareto_filter.hpp"

namespace ninefold {
namespace scheduling {
namespace {

Shortfall no_path(const Study& study) {
  const auto task = static_cast<std::size_t>(study.quick.stranded.value());
  return {
      std::nullopt, task,
      fmt::format("infeasible: no processor was found for task {} that has a path to those of its neighbours",
                  quote(study.model.tasks[task].name))};
}

Shortfall over_goal(const Study& study, const Design& closest, double goal) {
  const double reached = risk(study, closest);
  return {reached, closest.weakest_task,
          fmt::format("the goal of {} is not met: the best failure {} reached is {:.6g}, with up to {} "
                      "replicas; the limiting task is {}",
                      goal, study.goal_kind == GoalKind::failure_rate ? "rate" : "probability", reached,
                      study.quick.problem.max_replicas, quote(study.model.tasks[closest.weakest_task].name))};
}

void mark_front(const Study& study, std::vector<ParetoRun>& runs) {
  std::vector<kernels::FrontPoint> points;
  for (const ParetoRun& run : runs) {
    if (!run.feasible) continue;
    points.push_back({run.figures.makespan.value(), checker::goal_figure(run.figures, study.goal_kind),
                      run.figures.failure_probability.value()});
  }
  const std::vector<std::uint8_t> on_front = kernels::pareto_filter(study.run.context(), points);
  std::size_t next = 0;
  for (ParetoRun& run : runs) run.on_front = run.feasible && on_front[next++] != 0;
}

void validate_options(const ParetoOptions& options) {
  if (options.max_replicas > limits::replicas)
    throw InputError("max_replicas: " + limits::exceeded(limits::replicas, "replicas"));
  require_option<std::int64_t>("max_replicas", options.max_replicas, 1, limits::replicas);
  require_option("effort", options.effort, Range::positive);
  for (const double goal : options.goals) {
    require_option("goal", goal,
                   options.goal_kind == GoalKind::failure_rate ? Range::non_negative : Range::probability);
  }
}

ParetoResult solve(const Model& model, const ParetoOptions& options, const Executor& executor) {
  const Run run(executor, options.control);
  validate_options(options);
  const Graph graph = validated_graph(model);
  require_schedule_inputs(model);
  const Study study{model,
                    graph,
                    run,
                    options.max_replicas,
                    options.goal_kind,
                    pack(model, graph, options.max_replicas, Preference::speed)};
  const bool stranded = study.quick.stranded.has_value();
  std::vector<double> goals = options.goals;
  if (goals.empty()) goals = stranded ? std::vector<double>{1} : reachable_goals(study);
  const std::vector<DesignPtr> designs = stranded ? std::vector<DesignPtr>{} : run_bsh(study, goals);

  ParetoResult result{std::vector<ParetoRun>(goals.size()), !run.cut_short()};
  kernels::parallel_for(run.context(), goals.size(), [&](std::size_t i) {
    ParetoRun& entry = result.runs[i];
    entry.method = options.method;
    entry.max_replicas = options.max_replicas;
    entry.effort = options.effort;
    entry.seed = options.seed;
    entry.goal_kind = options.goal_kind;
    entry.goal = goals[i];
    entry.complete = result.complete;
    entry.feasible = !stranded && risk(study, *designs[i]) <= goals[i];
    if (entry.feasible) {
      entry.schedule = designs[i]->schedule;
      entry.figures = designs[i]->figures;
    } else {
      entry.shortfall = stranded ? no_path(study) : over_goal(study, *designs[i], goals[i]);
    }
  });
  mark_front(study, result.runs);
  return result;
}

}  // namespace
}  // namespace scheduling

ScheduleResult schedule(const Model& model, const ScheduleOptions& options, const Executor& executor) {
  if (options.max_failure_rate.has_value() == options.max_failure_probability.has_value()) {
    throw InputError("give one goal: --max-failure-rate or --max-failure-probability");
  }
  const bool rate = options.max_failure_rate.has_value();
  const ParetoOptions batch{
      {rate ? options.max_failure_rate->value() : options.max_failure_probability->value()},
      rate ? GoalKind::failure_rate : GoalKind::failure_probability,
      options.max_replicas,
      options.method,
      options.effort,
      options.seed,
      options.control};
  ParetoResult result = scheduling::solve(model, batch, executor);
  return std::move(static_cast<ScheduleResult&>(result.runs.front()));
}

ParetoResult pareto(const Model& model, const ParetoOptions& options, const Executor& executor) {
  return scheduling::solve(model, options, executor);
}

}  // namespace ninefold
