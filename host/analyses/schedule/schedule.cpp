#include "ninefold/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/analyses/schedule/analysis.hpp"
#include "host/analyses/schedule/bsh.hpp"
#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/direct.hpp"
#include "host/analyses/schedule/goal_range.hpp"
#include "host/analyses/schedule/inputs.hpp"
#include "host/analyses/schedule/lower_bound.hpp"
#include "host/analyses/schedule/search.hpp"
#include "host/analyses/schedule/shared_launch.hpp"
#include "host/analyses/shortfall.hpp"
#include "host/core/limits.hpp"
#include "host/core/number.hpp"
#include "host/core/text.hpp"
#include "host/core/times.hpp"
#include "host/model/validate.hpp"
#include "kernels/bsh_many.hpp"
#include "kernels/parallel.hpp"
#include "kernels/pareto_filter.hpp"

namespace ninefold {

namespace analyses::schedule {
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

Shortfall over_deadline(const Study& study, const Design& shortest, Time deadline, double bound) {
  const std::vector<Replica>& replicas = shortest.schedule.replicas;
  const auto last = std::max_element(replicas.begin(), replicas.end(),
                                     [](const Replica& a, const Replica& b) { return a.end < b.end; });
  return late_shortfall(study.model, last->task, deadline, last->end.value(), bound);
}

void mark_front(const Study& study, std::vector<ParetoRun>& runs) {
  std::vector<kernels::FrontPoint> points;
  for (const ParetoRun& run : runs) {
    if (!run.feasible) continue;
    points.push_back({run.figures.makespan.value(), goal_figure(run.figures, study.goal_kind),
                      run.figures.failure_probability.value()});
  }
  const std::vector<std::uint8_t> on_front = kernels::pareto_filter(study.run.context(), points);
  std::size_t next = 0;
  for (ParetoRun& run : runs) run.on_front = run.feasible && on_front[next++] != 0;
}

void validate_options(const ParetoOptions& options) {
  limits::enforce_replicas(options.max_replicas);
  require_option("effort", options.effort, Range::positive);
  for (const double goal : options.goals) {
    require_option("goal", goal,
                   options.goal_kind == GoalKind::failure_rate ? Range::non_negative : Range::probability);
  }
}

/// With a deadline there is one goal, which may be infinite.
Pool find_designs(const Study& study, const ParetoOptions& options, const std::vector<double>& goals,
                  Time deadline) {
  Pool pool(study);
  const SearchSettings settings{options.effort, options.seed};
  if (deadline == kernels::infinity) {
    pool.add(run_bsh(study, goals));
    search_goals(study, settings, goals, pool);
    return pool;
  }
  std::vector<double> range = reachable_goals(study);
  range.push_back(goals.front());
  pool.add(run_bsh(study, range));
  if (options.method == ScheduleMethod::search)
    search_deadline(study, settings, range, goals.front(), deadline.value(), pool);
  return pool;
}

/// By goal: the design that meets it, or that comes closest.
std::vector<DesignPtr> best_designs(const Study& study, const ParetoOptions& options,
                                    const std::vector<double>& goals, Time deadline) {
  if (options.method == ScheduleMethod::bsh && deadline == kernels::infinity) return run_bsh(study, goals);
  const Pool pool = find_designs(study, options, goals, deadline);
  std::vector<DesignPtr> designs;
  designs.reserve(goals.size());
  for (const double goal : goals) {
    designs.push_back(deadline == kernels::infinity ? pool.for_goal(goal)
                                                    : pool.for_deadline(goal, deadline.value()));
  }
  return designs;
}

void fill_in(ScheduleResult& result, const Study& study, const Design& design, const LowerBound& bound) {
  const double goal = result.goal.value_or(kernels::infinity);
  const double makespan = design.figures.makespan.value();
  if (risk(study, design) > goal) {
    result.shortfall = over_goal(study, design, goal);
  } else if (result.deadline && !in_time(study.model, makespan, *result.deadline)) {
    result.shortfall = over_deadline(study, design, *result.deadline, bound.at(goal, makespan));
  } else {
    result.feasible = true;
    result.schedule = design.schedule;
    result.figures = design.figures;
    result.lower_bound = bound.at(goal, makespan);
  }
}

/// `schedule` is a curve of one goal, or of none if it has a deadline.
ParetoResult solve(const Model& model, const ParetoOptions& options, std::optional<Time> deadline,
                   const Executor& executor, std::optional<FirstPlans> start = {}) {
  const Run run(executor, options.control);
  validate_options(options);
  const Graph graph = validated_graph(model);
  require_schedule_inputs(model);
  const Study study{
      model,
      graph,
      run,
      options.max_replicas,
      options.goal_kind,
      start ? std::move(start->packed) : pack(model, graph, options.max_replicas, Preference::speed),
      start ? std::move(start->plans) : std::vector<kernels::Plan>{}};
  std::vector<double> goals = options.goals;
  if (goals.empty())
    goals = deadline || study.quick.stranded ? std::vector{kernels::infinity} : reachable_goals(study);

  ParetoResult result;
  for (const double goal : goals) {
    result.runs.push_back(
        {{options.method, options.max_replicas, options.effort, options.seed, options.goal_kind,
          goal != kernels::infinity ? std::optional(goal) : std::nullopt, deadline}});
    if (study.quick.stranded) result.runs.back().shortfall = no_path(study);
  }
  if (study.quick.stranded) return result;

  const std::vector<DesignPtr> designs =
      best_designs(study, options, goals, deadline ? latest_end(model, *deadline) : kernels::infinity);
  const LowerBound bound(study);
  result.complete = !run.cut_short();
  kernels::parallel_for(run.context(), goals.size(), [&](std::size_t i) {
    result.runs[i].complete = result.complete;
    fill_in(result.runs[i], study, *designs[i], bound);
  });
  for (std::size_t i = 0; i < goals.size() && !options.routing; ++i) {
    if (result.runs[i].feasible) remove_routers(study, *designs[i], executor, result.runs[i]);
  }
  mark_front(study, result.runs);
  return result;
}

}  // namespace

std::vector<std::optional<FirstPlans>> launch_together(std::span<const CurveRequest> requests,
                                                       const RunControl& control, const Executor& executor) {
  std::vector<std::optional<FirstPlans>> starts(requests.size());
  std::vector<kernels::BshOrder> orders;
  for (std::size_t i = 0; i < requests.size(); ++i) {
    const auto& [model, options] = requests[i];
    try {
      validate_options(options);
      const Graph graph = validated_graph(*model);
      require_schedule_inputs(*model);
      Packed packed = pack(*model, graph, options.max_replicas, Preference::speed);
      if (packed.stranded) continue;
      starts[i] = FirstPlans{std::move(packed)};
    } catch (const InputError&) {
      continue;  // `finish_curve` throws it again, for this request alone.
    }
    const Packed& packed = starts[i]->packed;
    orders.push_back(
        {&packed.problem, &packed.outlook, first_blocks(packed, options.goal_kind, options.goals)});
  }
  const Run run(executor, control);
  std::vector<std::vector<kernels::Plan>> plans = kernels::bsh_many(run.context(), orders);
  auto next = plans.begin();
  for (std::optional<FirstPlans>& start : starts) {
    // Plans that were made in a hurry are not BSH's.
    if (run.cut_short()) start.reset();
    if (start) start->plans = std::move(*next++);
  }
  return starts;
}

ParetoResult finish_curve(const CurveRequest& request, std::optional<FirstPlans> start,
                          const Executor& executor) {
  return solve(*request.model, request.options, std::nullopt, executor, std::move(start));
}

}  // namespace analyses::schedule

using namespace analyses::schedule;

ScheduleResult schedule(const Model& model, const ScheduleOptions& options, const Executor& executor) {
  if (options.max_failure_rate && options.max_failure_probability) {
    throw InputError("--max-failure-rate and --max-failure-probability exclude each other; give one");
  }
  ParetoOptions batch{{},
                      options.max_failure_rate ? GoalKind::failure_rate : GoalKind::failure_probability,
                      options.max_replicas,
                      options.method,
                      options.effort,
                      options.seed,
                      options.control,
                      options.routing};
  if (options.max_failure_rate) batch.goals = {options.max_failure_rate->value()};
  if (options.max_failure_probability) batch.goals = {options.max_failure_probability->value()};
  if (options.deadline) require_option("deadline", options.deadline->value(), Range::non_negative);
  if (batch.goals.empty() && !options.deadline) {
    throw InputError("a goal is needed: give --max-failure-rate, --max-failure-probability or --deadline");
  }
  ParetoResult result = solve(model, batch, options.deadline, executor);
  result.runs.front().ignored = ignored_keys(model);
  return std::move(static_cast<ScheduleResult&>(result.runs.front()));
}

ParetoResult pareto(const Model& model, const ParetoOptions& options, const Executor& executor) {
  ParetoResult result = solve(model, options, std::nullopt, executor);
  result.ignored = ignored_keys(model);
  for (ParetoRun& run : result.runs) run.ignored = result.ignored;
  return result;
}

}  // namespace ninefold
