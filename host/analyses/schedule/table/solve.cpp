#include "host/analyses/schedule/table/solve.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/analyses/fault_text.hpp"
#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/flat/obstacles.hpp"
#include "host/analyses/schedule/goal_range.hpp"
#include "host/analyses/schedule/table/moves.hpp"
#include "host/analyses/schedule/table/obstacles.hpp"
#include "host/analyses/schedule/table/pool.hpp"
#include "host/analyses/shortfall.hpp"
#include "host/model/quantity_text.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::analyses::schedule::table {
namespace {

using kernels::infinity;

class Search {
 public:
  Search(const Problem& problem, const ParetoOptions& options, double deadline)
      : problem_(problem), seed_(options.seed), deadline_(deadline) {
    const Model& model = problem.model();
    double size = 0;
    for (const int jobs : problem.rates.jobs)
      size += jobs + 4 * static_cast<double>(problem.scenarios.all.size());
    for (const Edge& edge : model.edges)
      size += problem.rates.jobs[edge.from] + static_cast<double>(problem.scenarios.all.size());
    // Small tables need few steps, and large ones must still get some.
    const double steps = std::max(std::min(800.0 * static_cast<double>(model.tasks.size()), 2.5e6 / size),
                                  std::min(500.0, 2e7 / size));
    const double width = std::clamp(std::sqrt(options.effort), 1.0, 64.0);
    chains_ = 4 * static_cast<std::size_t>(width);
    steps_ = options.effort * steps * 4 / static_cast<double>(chains_);
  }

  std::vector<Candidate> pool;

  /// Adds to the pool, in rounds until the goal is met. Each corrects the rough figure by the last one's true
  /// one.
  void seek(double goal, bool safest, double share) {
    constexpr int most_rounds = 4;
    for (int round = 0;
         round < most_rounds && (pool.empty() || !problem_.request.run.context().should_stop()); ++round) {
      Aim aim{goal, safest, deadline_};
      const Candidate* nearest = pool.empty() ? nullptr : &best_of(pool, goal, false);
      if (nearest != nullptr && nearest->risk > 0 && nearest->found.exposure.figure > 0)
        aim.limit *= nearest->found.exposure.figure / nearest->risk /
                     (nearest->risk > goal ? std::pow(2, round * round / 2.0) : 1);
      run_round(aim, goal, round, share);
      const Candidate& best = best_of(pool, goal, safest);
      // A first round may have been too careful, since its figure had no measure.
      const bool settled = round > 0 || goal == infinity || best.risk > goal / 3 || aim.limit != goal;
      if (!best.fault && best.risk <= goal && settled) return;
    }
  }

 private:
  void run_round(const Aim& aim, double goal, int round, double share) {
    const Run& run = problem_.request.run;
    const int tolerated = problem_.request.tolerate;
    std::vector<Design> starts;
    for (std::size_t i = 0; i < chains_; ++i) {
      const int more = (goal != infinity || aim.safest ? 1 + static_cast<int>(i / 2 % 2) : 0) +
                       (aim.safest ? 1 : round / 2);
      const int replicas = std::max(tolerated + 1, more);
      const bool fresh = pool.empty() || i % 4 >= (round == 0 ? 1U : 2U);
      const bool wired = replicas > 1 || !problem_.request.placement.replicas.empty();
      starts.push_back(fresh ? first_design(problem_, replicas,
                                            !wired      ? Wiring::one
                                            : round > 1 ? Wiring::full
                                                        : Wiring::covering,
                                            i % 2 == 0)
                             : best_of(pool, goal, aim.safest).found.design);
    }
    run.begin_stage(share / std::pow(2, round + 1), static_cast<double>(chains_));
    std::vector<std::optional<Candidate>> made(chains_);
    kernels::parallel_for(run.context(), chains_, [&](std::size_t i) {
      const auto steps = static_cast<std::int64_t>(std::min(steps_ * std::pow(share, 0.75), 1e15));
      finishes([&] {
        made[i] = verify(
            problem_, anneal(problem_, aim, starts[i], steps, seed_, stream_ + static_cast<std::uint32_t>(i)),
            deadline_);
      });
    });
    stream_ += chains_;
    for (std::optional<Candidate>& each : made) {
      if (each) pool.push_back(std::move(*each));
    }
    if (pool.empty()) throw kernels::Abandoned();
  }

  const Problem& problem_;
  std::uint64_t seed_;
  double deadline_;
  std::size_t chains_;
  double steps_;
  std::uint32_t stream_ = 0;
};

Shortfall not_found(const Problem& problem, const Candidate& best, const ScheduleResult& asked,
                    double deadline) {
  const Model& model = problem.model();
  const std::vector<Probability>& by_task = best.checked.task_failure;
  const auto weakest =
      static_cast<std::size_t>(std::max_element(by_task.begin(), by_task.end()) - by_task.begin());
  // The search trades one miss for another, so the deadline may be the cause of any.
  const bool timed = deadline < infinity;
  if (best.fault)
    return {
        std::nullopt, weakest,
        fmt::format("not found, though not proven impossible: in the best table{}, {}; {}more --effort, more "
                    "processors, shorter tasks or looser limits may help",
                    timed ? " under the deadline of " + with_unit(model, Time(deadline), 9) : "", *best.fault,
                    timed ? "a later deadline, " : "")};
  const bool single = best.checked.faults && !best.checked.faults->single_points.empty();
  return {best.risk, weakest,
          fmt::format("not found, though not proven impossible: the goal of {} is not met; the best table "
                      "that is in time reaches {}, and {}",
                      risk_text(model, asked.goal_kind, asked.goal.value_or(0), asked.goal),
                      risk_text(model, asked.goal_kind, best.risk, asked.goal,
                                digits_between(best.risk, asked.goal.value_or(0))),
                      single ? "it still has single points of failure: " +
                                   names_text(model, best.checked.faults->single_points)
                             : "more replicas or better parts would help")};
}

void judge(const Problem& problem, const Candidate& best, double deadline, ScheduleResult& result) {
  const flat::Request& request = problem.request;
  if (best.fault || best.risk > result.goal.value_or(infinity)) {
    result.shortfall = not_found(problem, best, result, deadline);
    return;
  }
  ScheduleCheck checked = best.checked;
  // After a stop, the table can do without the figures that its goal does not limit.
  const kernels::Context context = request.run.dispensable();
  if (request.figure.value_or(GoalKind::failure_per_hour) == GoalKind::failure_per_hour)
    finishes([&] { checked = check_schedule(request.model, best.found.schedule, context.meter()); });
  result.figures = checked.figures.value_or(ScheduleFigures{});
  if (checked.bounds) {
    result.estimate_interval = checked.bounds;
    result.figures.failure_probability = checked.bounds->high;
    result.figures.failure_rate = rate_of(checked.bounds->high, result.figures.utilization);
  }
  result.schedule = best.found.schedule;
  result.faults = best.checked.faults;
  for (std::size_t task = 0; task < problem.rules.size(); ++task)
    result.lower_bound =
        std::max<Time>(result.lower_bound, problem.rates.release(task, problem.rates.jobs[task] - 1));
  result.feasible = true;
}

void spread_goals(Search& search, const std::optional<double>& loosest, std::vector<ParetoRun>& runs) {
  search.seek(infinity, false, 0.2);
  search.seek(infinity, true, 0.2);
  const ParetoRun asked = runs.front();
  runs.front().goal = loosest;
  if (best_of(search.pool, infinity, false).fault) return;
  std::vector<double> goals =
      goals_between(best_of(search.pool, infinity, false).risk, best_of(search.pool, infinity, true).risk);
  const bool capped = loosest && std::erase_if(goals, [&](double goal) { return goal >= loosest; }) > 0;
  if (!capped && !goals.empty()) runs.clear();
  for (const double goal : goals) runs.emplace_back(asked).goal = goal;
}

}  // namespace

void solve(const Rates& rates, const Graph& graph, const Run& run, const ParetoOptions& options, bool curve,
           std::vector<ParetoRun>& runs) {
  const std::optional<Time> deadline = runs.front().deadline;
  const bool figure = curve || deadline || !options.goals.empty();
  const flat::Request request{rates.model,
                              graph,
                              run,
                              options.placement,
                              options.max_replicas,
                              options.tolerate.value_or(0),
                              false,
                              figure ? std::optional(options.goal_kind) : std::nullopt};
  std::vector<flat::TaskRules> rules = flat::rules_of(request);
  if (refuse_all(runs, flat::obstacle_in_rules(request, rules))) return;
  const Problem problem(request, rates, std::move(rules));
  const double latest = (deadline ? deadline : options.deadline).value_or(infinity).value();
  if (refuse_all(runs, obstacle(problem, latest))) return;

  Search search(problem, options, latest);
  const bool spread = curve && options.goals.empty();
  if (spread) spread_goals(search, options.max_failure_per_hour, runs);
  std::vector<double> goals;
  goals.reserve(runs.size());
  for (const ParetoRun& each : runs) goals.push_back(each.goal.value_or(infinity));
  std::sort(goals.begin(), goals.end());
  goals.erase(std::unique(goals.begin(), goals.end()), goals.end());
  // A table serves many neighbouring goals, so only some of a long list get searches of their own.
  const std::size_t count = std::min<std::size_t>(goals.size(), 8);
  for (std::size_t i = 0; i < count; ++i)
    search.seek(goals[count > 1 ? i * (goals.size() - 1) / (count - 1) : 0], deadline.has_value(),
                (spread ? 0.6 : 1) / static_cast<double>(count));
  kernels::parallel_for(run.context(), runs.size(), [&](std::size_t i) {
    judge(problem, best_of(search.pool, runs[i].goal.value_or(infinity), deadline.has_value()), latest,
          runs[i]);
  });
}

}  // namespace ninefold::analyses::schedule::table
