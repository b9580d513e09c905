#include "host/analyses/schedule/flat/solve.hpp"

#include <algorithm>

#include "host/analyses/schedule/flat/judge.hpp"
#include "host/analyses/schedule/flat/obstacles.hpp"
#include "host/analyses/schedule/flat/search.hpp"
#include "host/analyses/schedule/goal_range.hpp"
#include "host/analyses/schedule/time_limit.hpp"
#include "host/analyses/shortfall.hpp"
#include "host/core/times.hpp"
#include "host/model/rates.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::analyses::schedule::flat {
namespace {

using kernels::infinity;

Aim aim_of(const Model& model, const ScheduleResult& run) {
  return {run.goal.value_or(infinity),
          run.deadline ? latest_end(model, time_limit_of(model, run).value().time) : infinity};
}

/// Those of the runs that are not yet refused: the tightest first, so that their order makes no difference.
std::vector<Aim> open_aims(const Model& model, const std::vector<ParetoRun>& runs) {
  std::vector<Aim> aims;
  for (const ParetoRun& run : runs) {
    if (!run.shortfall) aims.push_back(aim_of(model, run));
  }
  std::sort(aims.begin(), aims.end(), [](const Aim& a, const Aim& b) { return a.goal < b.goal; });
  aims.erase(
      std::unique(aims.begin(), aims.end(), [](const Aim& a, const Aim& b) { return a.goal == b.goal; }),
      aims.end());
  return aims;
}

void add_goals(const Search& search, Goals which, std::vector<ParetoRun>& runs) {
  const ParetoRun asked = runs.back();
  const std::vector<CandidatePtr> all = search.ranked({});
  if (all.empty() || !all.front()->breaches.empty()) return;
  std::vector<double> goals = goals_between(all.front()->risk, search.ranked({0}).front()->risk);
  const bool capped = asked.goal && std::erase_if(goals, [&](double goal) { return goal >= asked.goal; }) > 0;
  if (which == Goals::to_find && !capped) runs.clear();
  for (const double goal : goals) runs.emplace_back(asked).goal = goal;
}

/// A chain that must keep a goal is stuck sooner than one that only lowers the figure. So where a goal is
/// missed, the safest design that is in time is sought, and then shortened.
void try_harder(const Model& model, const LaneScheduler& scheduler, double lower_bound,
                const std::vector<Aim>& aims, Search& search) {
  std::vector<Aim> missed;
  double longest = 0;
  for (const Aim& aim : aims) {
    const std::vector<CandidatePtr> all = search.ranked(aim);
    if (all.empty() || !all[0]->breaches.empty() || aim.goal == infinity ||
        (all[0]->risk <= aim.goal && all[0]->lateness == 0))
      continue;
    missed.push_back(aim);
    longest = std::max(longest, all[0]->makespan);
  }
  if (missed.empty()) return;
  const std::array safest{
      Aim{infinity, std::min({missed[0].deadline, 2 * longest,
                              latest_end(model, iteration_period(model).value_or(1e300))})}};
  search.start(safest, scheduler, {});
  search.improve(safest, lower_bound);
  std::erase_if(missed, [&](const Aim& aim) { return search.ranked(aim).front()->risk > 1.1 * aim.goal; });
  if (!missed.empty()) search.improve(missed, lower_bound);
}

Shortfall dead_end(const Request& request) {
  return {.reason = std::string("not found, though not proven impossible: no way was found to put each task "
                                "where the data of all its "
                                "predecessors can come; ") +
                    (request.routed ? "a router must reach every replica, so try --no-routing, or add links"
                                    : "more links or replicas would help")};
}

}  // namespace

void solve(const Request& request, const LaneScheduler& scheduler, std::span<const Schedule* const> starts,
           Goals goals, std::vector<ParetoRun>& runs) {
  const bool spread = goals != Goals::given;
  const Model& model = request.model;
  std::vector<TaskRules> rules = rules_of(request);
  if (refuse_all(runs, obstacle_in_rules(request, rules))) return;
  const Aim tightest = open_aims(model, runs).front();
  const Packing packing(request, std::move(rules), spread || runs.front().deadline ? 0 : tightest.goal);
  const Reach reach(packing);
  if (refuse_all(runs, obstacle_in_platform(packing, reach))) return;
  const TimeBound bound = bound_times(packing, reach);
  if (refuse_all(runs, obstacle_in_times(packing, bound, runs.front()))) return;
  for (ParetoRun& run : runs) {
    if (request.figure == GoalKind::failure_per_hour && run.goal)
      run.shortfall = obstacle_in_rates(packing, reach, *run.goal);
  }
  if (open_aims(model, runs).empty()) return;

  Search search(packing, reach, runs.front().effort, runs.front().seed);
  finishes([&] {
    search.start(spread ? std::vector{Aim{0}, Aim{}} : open_aims(model, runs), scheduler, starts);
  });
  if (spread) add_goals(search, goals, runs);
  finishes([&] { search.improve(open_aims(model, runs), bound.makespan); });
  finishes([&] { try_harder(model, scheduler, bound.makespan, open_aims(model, runs), search); });
  kernels::parallel_for(request.run.context(), runs.size(), [&](std::size_t i) {
    if (runs[i].shortfall) return;
    const std::vector<CandidatePtr> ranked = search.ranked(aim_of(model, runs[i]));
    if (!ranked.empty()) {
      judge(packing, bound, *ranked.front(), runs[i]);
    } else if (!request.run.cut_short()) {
      runs[i].shortfall = dead_end(request);
    }
  });
}

}  // namespace ninefold::analyses::schedule::flat
