#include "host/analyses/schedule/flat_search.hpp"

#include <algorithm>

#include "host/analyses/schedule/analysis.hpp"
#include "host/analyses/schedule/flat/solve.hpp"
#include "host/analyses/schedule/inputs.hpp"
#include "host/core/times.hpp"

namespace ninefold::analyses::schedule {
namespace {

bool must_be_direct(const ParetoOptions& options) {
  const std::vector<PlacedReplica>& rows = options.placement.replicas;
  return options.tolerate || options.goal_kind == GoalKind::failure_per_hour ||
         std::any_of(rows.begin(), rows.end(), [](const PlacedReplica& row) { return !row.lane.empty(); });
}

/// What the routed search can take of a model with constraints: only where a task may run, and no period.
Model relaxed(Model model) {
  model.period.reset();
  for (Task& task : model.tasks) {
    task.period.reset();
    if (task.processor) task.placement = {*task.processor};
    std::vector<Timing::Entry> allowed;
    for (const std::size_t p : task.placement) {
      if (const std::optional<double> wcet = wcet_on(model, task.wcet, p)) allowed.push_back({p, *wcet});
    }
    if (!allowed.empty()) task.wcet = Timing(std::move(allowed));
  }
  return model;
}

bool is_better(const ScheduleResult& a, const ScheduleResult& b) {
  if (!a.feasible || !b.feasible) return a.feasible;
  const auto key = [](const ScheduleResult& of) {
    const double chance = of.figures.failure_probability.value();
    return std::tuple(of.deadline ? chance : 0, of.figures.makespan.value(), chance);
  };
  return key(a) <= key(b);
}

void search(const Model& model, const Graph& graph, const Run& run, const ParetoOptions& options, bool curve,
            const RoutedSearch& routed, std::vector<ParetoRun>& runs) {
  const std::optional<Time> deadline = runs.front().deadline;
  const bool figure = curve || deadline || !options.goals.empty();
  const bool direct = must_be_direct(options) || !options.routing;
  const flat::Request request{model,
                              graph,
                              run,
                              options.placement,
                              options.max_replicas,
                              options.tolerate.value_or(0),
                              !direct,
                              figure ? std::optional(options.goal_kind) : std::nullopt};
  const bool free = !has_constraints(model) && options.placement.replicas.empty();
  flat::Goals goals = curve && options.goals.empty() ? flat::Goals::to_find : flat::Goals::given;
  if (goals == flat::Goals::to_find) runs.front().goal = options.max_failure_per_hour;

  std::vector<ParetoRun> earlier;
  if (figure && !must_be_direct(options) && options.placement.replicas.empty()) {
    earlier = routed(free ? model : relaxed(model), options, deadline);
    // Without constraints, a curve has the goals that it has with routers, and perhaps more.
    if (free && goals == flat::Goals::to_find) {
      goals = flat::Goals::to_extend;
      runs.resize(earlier.size(), runs.front());
      for (std::size_t i = 0; i < runs.size(); ++i) runs[i].goal = earlier[i].goal;
    }
  }
  std::vector<const Schedule*> starts;
  for (const ParetoRun& each : earlier) {
    if (!each.schedule.replicas.empty()) starts.push_back(&each.schedule);
  }
  const flat::LaneScheduler scheduler = [&](const Model& lane, double effort) {
    const ParetoOptions single{{1},         GoalKind::failure_probability, 1, ScheduleMethod::search, effort,
                               options.seed};
    return routed(lane, single, std::nullopt).front().schedule;
  };
  finishes([&] { flat::solve(request, scheduler, starts, goals, runs); });
  // A routed schedule without its routers may meet a goal by simulation where no bound does.
  for (std::size_t i = 0; free && i < earlier.size(); ++i) {
    runs[i].routed_makespan = earlier[i].routed_makespan;
    if (!is_better(runs[i], earlier[i])) runs[i] = std::move(earlier[i]);
  }
}

}  // namespace

bool needs_flat_search(const Model& model, const ParetoOptions& options) {
  return options.method == ScheduleMethod::search &&
         (must_be_direct(options) || !options.routing || !options.placement.replicas.empty() ||
          has_constraints(model));
}

void solve_flat(const Model& model, const Graph& graph, const Run& run, const ParetoOptions& options,
                bool curve, const RoutedSearch& routed, std::vector<ParetoRun>& runs) {
  std::vector<ParetoRun> shortest = runs;
  search(model, graph, run, options, curve, routed, runs);
  ParetoRun& found = runs.front();
  if (!found.deadline || !found.shortfall || found.shortfall->impossible || run.context().should_stop())
    return;
  // A run without the deadline takes other paths, and may be luckier.
  shortest.front().deadline.reset();
  search(model, graph, run, options, curve, routed, shortest);
  shortest.front().deadline = found.deadline;
  if (shortest.front().feasible && in_time(model, shortest.front().figures.makespan, *found.deadline))
    runs = std::move(shortest);
}

}  // namespace ninefold::analyses::schedule
