#include "ninefold/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "host/analyses/schedule/analysis.hpp"
#include "host/analyses/schedule/bsh.hpp"
#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/deadline.hpp"
#include "host/analyses/schedule/flat_search.hpp"
#include "host/analyses/schedule/goal_range.hpp"
#include "host/analyses/schedule/inputs.hpp"
#include "host/analyses/schedule/judge.hpp"
#include "host/analyses/schedule/search.hpp"
#include "host/analyses/schedule/shared_launch.hpp"
#include "host/analyses/schedule/table/solve.hpp"
#include "host/analyses/shortfall.hpp"
#include "host/core/limits.hpp"
#include "host/core/number.hpp"
#include "host/core/text.hpp"
#include "host/faults/figures.hpp"
#include "host/model/place.hpp"
#include "host/model/rates.hpp"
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
    points.push_back({front_cost(run.figures), goal_figure(run.figures, run.goal_kind, run.faults),
                      std::fmin(run.figures.failure_probability.value(), 1)});
  }
  const std::vector<std::uint8_t> on_front = kernels::pareto_filter(context, points);
  std::size_t next = 0;
  for (ParetoRun& run : runs) run.on_front = run.feasible && on_front[next++] != 0;
}

void validate_options(const Model& model, const ParetoOptions& options) {
  const bool hourly = options.goal_kind == GoalKind::failure_per_hour;
  if (options.tolerate) require_option<std::int64_t>("tolerate", *options.tolerate, 0, limits::replicas - 1);
  if (options.method == ScheduleMethod::bsh &&
      (hourly || options.tolerate || !options.placement.replicas.empty())) {
    throw InputError(
        "--method bsh knows no tolerance, placement or goal per hour; use the default search" +
        std::string(hourly && !options.max_failure_per_hour ? ", or give --goal-kind rate" : ""));
  }
  if (hourly && !(has_cycle_time(model) && model.time_unit))
    fail(place(model),
         "a goal per hour needs a period and a time_unit; give them in the model, or pass --period and "
         "--time-unit");
  if (options.max_failure_per_hour) {
    require_option("max_failure_per_hour", *options.max_failure_per_hour, Range::probability);
    if (!hourly) throw InputError("--max-failure-per-hour needs goals per hour; leave out --goal-kind");
    if (std::any_of(options.goals.begin(), options.goals.end(),
                    [&](double goal) { return goal > options.max_failure_per_hour; }))
      throw InputError("one of --goals is above --max-failure-per-hour");
  }
  if (options.deadline) require_option("deadline", options.deadline->value(), Range::non_negative);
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
    runs.back().tolerate = options.tolerate;
    runs.back().placement = options.placement;
  }
  return runs;
}

void meet_goals(const Study& study, const ParetoOptions& options, std::vector<ParetoRun>& runs) {
  const std::vector<double> goals = options.goals.empty() ? reachable_goals(study) : options.goals;
  runs = blank_runs(options, goals, std::nullopt);
  std::vector<DesignPtr> designs = run_bsh(study, goals);
  LowerBound bound(study);
  if (options.method == ScheduleMethod::search)
    designs = search_goals(study, {options.effort, options.seed}, goals, designs, bound);
  const auto settle = [&](std::size_t i) {
    if (designs[i])
      static_cast<ScheduleResult&>(runs[i]) = judge(study, designs[i], bound, options.routing, runs[i]);
  };
  // Without routers a run may need a simulation, which has threads of its own.
  if (options.routing) return kernels::parallel_for(study.run.context(), goals.size(), settle);
  for (std::size_t i = 0; i < goals.size(); ++i) settle(i);
}

void drop_late(const Model& model, Time deadline, std::vector<ParetoRun>& runs) {
  for (ParetoRun& run : runs) {
    run.deadline = deadline;
    if (!run.feasible || in_time(model, run.figures.makespan, deadline)) continue;
    const auto last = std::max_element(run.schedule.replicas.begin(), run.schedule.replicas.end(),
                                       [](const Replica& a, const Replica& b) { return a.end < b.end; });
    run.shortfall = late_shortfall(model, last->task, deadline, last->end.value(), run.lower_bound.value());
    run.feasible = run.optimal = false;
    run.schedule = {};
    run.figures = {};
    run.faults.reset();
    run.estimate_interval.reset();
  }
}

void find_fault_figures(const Model& model, const Run& run, std::vector<ParetoRun>& runs) {
  const kernels::Context context = run.on_host();
  kernels::parallel_for(context, runs.size(), [&](std::size_t i) {
    if (!runs[i].schedule.replicas.empty() && !runs[i].faults)
      finishes([&] { runs[i].faults = faults::fault_figures(context, model, runs[i].schedule); });
  });
}

void solve_routed(const Model& model, const Graph& graph, const Run& run, const ParetoOptions& options,
                  std::optional<FirstPlans> start, std::vector<ParetoRun>& runs) {
  const std::optional<Time> period = iteration_period(model);
  const Study study{model,
                    graph,
                    run,
                    options.max_replicas,
                    options.goal_kind,
                    start ? std::move(start->packed)
                          : pack(model, graph, options.max_replicas, Preference::speed, run.meter()),
                    start ? std::move(start->plans) : std::vector<kernels::Plan>{},
                    start && options.routing && !(period && model.time_unit)};
  const std::optional<Time> deadline = runs.front().deadline;
  if (study.quick.stranded) {
    for (ParetoRun& each : runs) each.shortfall = no_path(study);
  } else if (deadline) {
    meet_deadline(study, std::min(*deadline, period.value_or(*deadline)), options.routing, runs.front());
  } else {
    meet_goals(study, options, runs);
  }
}

/// `schedule` is a curve of one goal, or of none if it has a deadline or a tolerance.
ParetoResult solve(const Model& model, const ParetoOptions& options, std::optional<Time> deadline, bool curve,
                   const Executor& executor, std::optional<FirstPlans> start = {}) {
  const Run run(executor, options.control);
  const Graph graph = start ? std::move(start->graph) : validated_with_cycles(model);
  validate_options(model, options);
  const bool several_rates = needs_table(model);
  if (several_rates && options.method == ScheduleMethod::bsh) {
    graph.require_acyclic(model);
    return solve(without_rates(model), options, deadline, curve, executor);
  }
  // Too many jobs are refused before all else.
  const std::optional<Rates> rates = several_rates ? std::optional(Rates(model)) : std::nullopt;
  require_schedule_inputs(model);
  ParetoResult result{blank_runs(options, options.goals, deadline)};
  const RoutedSearch routed = [&](const Model& plain, const ParetoOptions& asked, std::optional<Time> by) {
    const Run part(executor, run.remaining());
    std::vector<ParetoRun> runs = blank_runs(asked, asked.goals, by);
    finishes([&] { solve_routed(plain, Graph(plain), part, asked, {}, runs); });
    // The whole is cut short with its part.
    if (part.cut_short()) static_cast<void>(run.context().should_stop());
    return runs;
  };
  finishes([&] {
    if (rates) return table::solve(*rates, graph, run, options, curve, result.runs);
    if (!needs_flat_search(model, options))
      return solve_routed(model, graph, run, options, std::move(start), result.runs);
    solve_flat(model, graph, run, options, curve, routed, result.runs);
  });
  if (options.deadline) drop_late(model, *options.deadline, result.runs);
  find_fault_figures(model, run, result.runs);
  result.complete = !run.cut_short();
  for (ParetoRun& each : result.runs) {
    each.complete = result.complete;
    if (!each.feasible && !each.shortfall) each.shortfall = stopped_shortfall("a schedule");
  }
  mark_front(run.on_host(), result.runs);
  return result;
}

/// A table has its deadlines to meet, whatever else is asked.
bool is_goal_enough(const Model& model, const ScheduleOptions& options) {
  return options.method == ScheduleMethod::search && needs_table(model);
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
      Graph graph = validated_graph(*model);
      validate_options(*model, options);
      if (needs_table(*model)) continue;
      require_schedule_inputs(*model);
      Packed packed = pack(*model, graph, options.max_replicas, Preference::speed, run.meter());
      if (packed.stranded) continue;
      const Packed& kept = starts[i].emplace(FirstPlans{std::move(graph), std::move(packed)}).packed;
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
  return solve(*request.model, request.options, std::nullopt, true, executor, std::move(start));
}

}  // namespace analyses::schedule

using namespace analyses::schedule;

ScheduleResult schedule(const Model& model, const ScheduleOptions& options, const Executor& executor) {
  const std::array given{options.max_failure_rate.has_value(), options.max_failure_probability.has_value(),
                         options.max_failure_per_hour.has_value()};
  const auto goals = std::count(given.begin(), given.end(), true);
  if (goals > 1) {
    throw InputError(
        "--max-failure-rate and --max-failure-probability exclude each other and --max-failure-per-hour; "
        "give one");
  }
  if (goals == 0) validate(model);
  // Without a goal, the figure that a deadline asks to lower is the one that says most.
  const bool hourly = options.max_failure_per_hour ||
                      (goals == 0 && options.deadline && options.method == ScheduleMethod::search &&
                       has_cycle_time(model) && model.time_unit && (model.mission_time || options.tolerate));
  ParetoOptions batch{{},
                      hourly                     ? GoalKind::failure_per_hour
                      : options.max_failure_rate ? GoalKind::failure_rate
                                                 : GoalKind::failure_probability,
                      options.max_replicas,
                      options.method,
                      options.effort,
                      options.seed,
                      options.control,
                      options.routing,
                      options.tolerate,
                      options.max_failure_per_hour,
                      options.placement};
  if (options.max_failure_per_hour) batch.goals = {*options.max_failure_per_hour};
  if (options.max_failure_rate) batch.goals = {options.max_failure_rate->value()};
  if (options.max_failure_probability) batch.goals = {options.max_failure_probability->value()};
  if (options.deadline) require_option("deadline", options.deadline->value(), Range::non_negative);
  if (goals == 0 && !options.deadline && !options.tolerate && options.placement.replicas.empty() &&
      !is_goal_enough(model, options)) {
    throw InputError(
        "a goal is needed: give --tolerate, --max-failure-per-hour, --max-failure-rate, "
        "--max-failure-probability or --deadline");
  }
  ParetoResult result = solve(model, batch, options.deadline, false, executor);
  result.runs.front().ignored = ignored_keys(model, options.method);
  return std::move(static_cast<ScheduleResult&>(result.runs.front()));
}

ParetoResult pareto(const Model& model, const ParetoOptions& options, const Executor& executor) {
  ParetoResult result = solve(model, options, std::nullopt, true, executor);
  result.ignored = ignored_keys(model, options.method);
  for (ParetoRun& run : result.runs) run.ignored = result.ignored;
  return result;
}

}  // namespace ninefold
