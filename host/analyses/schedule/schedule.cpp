#include "ninefold/schedule.hpp"

#include <fmt/format.h>

#include <utility>

#include "host/analyses/schedule/analysis.hpp"
#include "host/analyses/schedule/bsh.hpp"
#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/deadline.hpp"
#include "host/analyses/schedule/goal_range.hpp"
#include "host/analyses/schedule/inputs.hpp"
#include "host/analyses/schedule/judge.hpp"
#include "host/analyses/schedule/search.hpp"
#include "host/analyses/schedule/shared_launch.hpp"
#include "host/analyses/shortfall.hpp"
#include "host/core/limits.hpp"
#include "host/core/number.hpp"
#include "host/core/text.hpp"
#include "host/faults/figures.hpp"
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

void mark_front(const kernels::Context& context, std::vector<ParetoRun>& runs) {
  std::vector<kernels::FrontPoint> points;
  for (const ParetoRun& run : runs) {
    if (!run.feasible) continue;
    points.push_back({run.figures.makespan.value(), goal_figure(run.figures, run.goal_kind),
                      run.figures.failure_probability.value()});
  }
  const std::vector<std::uint8_t> on_front = kernels::pareto_filter(context, points);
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

std::vector<ParetoRun> blank_runs(const ParetoOptions& options, std::vector<double> goals,
                                  std::optional<Time> deadline) {
  if (goals.empty()) goals = {kernels::infinity};
  std::vector<ParetoRun> runs;
  runs.reserve(goals.size());
  for (const double goal : goals) {
    runs.push_back({{options.method, options.max_replicas, options.effort, options.seed, options.goal_kind,
                     goal != kernels::infinity ? std::optional(goal) : std::nullopt, deadline}});
  }
  return runs;
}

void meet_goals(const Study& study, const ParetoOptions& options, std::vector<ParetoRun>& runs) {
  const std::vector<double> goals = options.goals.empty() ? reachable_goals(study) : options.goals;
  runs = blank_runs(options, goals, std::nullopt);
  const std::vector<DesignPtr> designs =
      best_designs(study, options.method, {options.effort, options.seed}, goals);
  const LowerBound bound(study);
  const auto settle = [&](std::size_t i) {
    if (designs[i])
      static_cast<ScheduleResult&>(runs[i]) = judge(study, *designs[i], bound, options.routing, runs[i]);
  };
  // Without routers a run may need a simulation, which has threads of its own.
  if (options.routing) return kernels::parallel_for(study.run.context(), goals.size(), settle);
  for (std::size_t i = 0; i < goals.size(); ++i) settle(i);
}

void find_fault_figures(const Model& model, const Run& run, std::vector<ParetoRun>& runs) {
  kernels::Context context = run.context();
  // The batches of a found schedule are too narrow for a GPU.
  if (context.backend == Backend::cuda) context.backend = Backend::cpu;
  kernels::parallel_for(context, runs.size(), [&](std::size_t i) {
    if (!runs[i].schedule.replicas.empty())
      finishes([&] { runs[i].faults = faults::fault_figures(context, model, runs[i].schedule); });
  });
}

/// `schedule` is a curve of one goal, or of none if it has a deadline.
ParetoResult solve(const Model& model, const ParetoOptions& options, std::optional<Time> deadline,
                   const Executor& executor, std::optional<FirstPlans> start = {}) {
  const Run run(executor, options.control);
  validate_options(options);
  const Graph graph = validated_graph(model);
  require_schedule_inputs(model);
  ParetoResult result{blank_runs(options, options.goals, deadline)};
  finishes([&] {
    const Study study{model,
                      graph,
                      run,
                      options.max_replicas,
                      options.goal_kind,
                      start ? std::move(start->packed)
                            : pack(model, graph, options.max_replicas, Preference::speed, run.meter()),
                      start ? std::move(start->plans) : std::vector<kernels::Plan>{}};
    if (study.quick.stranded) {
      for (ParetoRun& each : result.runs) each.shortfall = no_path(study);
    } else if (deadline) {
      meet_deadline(study, std::min(*deadline, model.period.value_or(*deadline)), options.routing,
                    result.runs.front());
    } else {
      meet_goals(study, options, result.runs);
    }
  });
  find_fault_figures(model, run, result.runs);
  result.complete = !run.cut_short();
  for (ParetoRun& each : result.runs) {
    each.complete = result.complete;
    if (!each.feasible && !each.shortfall) each.shortfall = stopped_shortfall("a schedule");
  }
  mark_front(run.context(), result.runs);
  return result;
}

}  // namespace

std::vector<std::optional<FirstPlans>> launch_together(std::span<const CurveRequest> requests,
                                                       const RunControl& control, const Executor& executor) {
  std::vector<std::optional<FirstPlans>> starts(requests.size());
  std::vector<kernels::BshOrder> orders;
  const Run run(executor, control);
  for (std::size_t i = 0; i < requests.size(); ++i) {
    const auto& [model, options] = requests[i];
    try {
      validate_options(options);
      const Graph graph = validated_graph(*model);
      require_schedule_inputs(*model);
      Packed packed = pack(*model, graph, options.max_replicas, Preference::speed, run.meter());
      if (packed.stranded) continue;
      const Packed& kept = starts[i].emplace(FirstPlans{std::move(packed)}).packed;
      orders.push_back(
          {&kept.problem, &kept.outlook, first_blocks(kept, options.goal_kind, options.goals, run.meter())});
    } catch (const InputError&) {
      continue;  // `finish_curve` throws it again, for this request alone.
    } catch (const Abandoned&) {
      break;
    }
  }
  std::vector<std::vector<kernels::Plan>> plans;
  if (!run.cut_short()) finishes([&] { plans = kernels::bsh_many(run.context(), orders); });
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
