#include "host/analyses/schedule/flat/search.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "kernels/common/numeric.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::analyses::schedule::flat {

using kernels::infinity;

Search::Search(const Packing& packing, const Reach& reach, double effort, std::uint64_t seed)
    : packing_(packing),
      reach_(reach),
      request_(packing.request),
      effort_(effort),
      seed_(seed),
      time_scale_(time_scale_of(packing)) {}

std::vector<CandidatePtr> Search::ranked(const Aim& aim) const {
  // By insertion, since makespans that differ by rounding alone make the preference no strict order.
  std::vector<CandidatePtr> all;
  for (const CandidatePtr& next : pool_)
    all.insert(std::find_if(all.begin(), all.end(),
                            [&](const CandidatePtr& known) { return aim.prefers(*next, *known); }),
               next);
  return all;
}

bool Search::meets(const Aim& aim) const {
  return std::any_of(pool_.begin(), pool_.end(),
                     [&](const CandidatePtr& one) { return one->breaches.empty() && one->risk <= aim.goal; });
}

void Search::add(std::vector<kernels::FlatDesign> designs) {
  std::vector<kernels::FlatDesign> fresh;
  for (kernels::FlatDesign& design : designs) {
    const auto same = [&](const kernels::FlatDesign& other) { return other == design; };
    if (!design.operations.empty() && std::none_of(fresh.begin(), fresh.end(), same) &&
        std::none_of(pool_.begin(), pool_.end(),
                     [&](const CandidatePtr& known) { return same(known->design); }))
      fresh.push_back(std::move(design));
  }
  std::vector<CandidatePtr> assessed(fresh.size());
  kernels::parallel_for(request_.run.context(), fresh.size(), [&](std::size_t i) {
    finishes([&] { assessed[i] = assess(packing_, std::move(fresh[i])); });
  });
  std::copy_if(assessed.begin(), assessed.end(), std::back_inserter(pool_),
               [](const CandidatePtr& one) { return one != nullptr; });
}

void Search::build(const std::vector<Recipe>& recipes) {
  if (!pool_.empty() && request_.run.context().should_stop()) return;
  std::vector<kernels::FlatDesign> designs(recipes.size());
  kernels::parallel_for(request_.run.context(), recipes.size(), [&](std::size_t i) {
    designs[i] = construct(packing_, reach_, recipes[i]).value_or(kernels::FlatDesign{});
  });
  add(std::move(designs));
}

void Search::add_lanes(int count, std::span<const Aim> aims, const LaneScheduler& scheduler,
                       double least_risk) {
  if (request_.routed || !request_.placement.replicas.empty() || count > 3) return;
  const auto add_of_width = [&](int width, double effort) {
    if (request_.run.context().should_stop()) return;
    const Schedule lanes = separate_lanes(request_, packing_.rules, {count, width}, [&](const Model& lane) {
      return scheduler(lane, effort * effort_);
    });
    if (!lanes.replicas.empty()) build({{.replicas = count, .base = &lanes}});
  };
  // Lanes are hardly safer than the safest list schedule of as many replicas.
  const double loosest = aims.back().goal;
  if (least_risk > 10 * loosest) return;
  const std::size_t known = pool_.size();
  add_of_width(packing_.problem.processors, 1);
  const bool enough =
      pool_.size() > known && pool_.back()->risk <= aims.front().goal && aims.front().deadline == infinity;
  // Each part that is used adds to the failures per hour, and no single move gives one up.
  for (int width = 1; request_.figure == GoalKind::failure_per_hour && !enough &&
                      width * count < packing_.problem.processors;
       width += std::max(1, width / 2))
    add_of_width(width, 0.1);
}

bool Search::add_level(int replicas, std::span<const Aim> aims, const LaneScheduler& scheduler) {
  std::vector<Recipe> recipes{
      {.replicas = replicas}, {.replicas = replicas, .variant = 1}, {.replicas = replicas, .home = 0}};
  if (replicas > 1 && !request_.routed) recipes.push_back({.replicas = replicas, .all_to_all = true});
  // Few parts mean few faults, and it matters which.
  const bool homes = request_.figure && (replicas == 1 || packing_.rules.size() <= 40);
  for (int home = 1; homes && home < std::min(packing_.problem.processors, 8); ++home)
    recipes.push_back({.replicas = replicas, .home = home});
  const auto known = std::ssize(pool_);
  build(recipes);
  const auto least = [&](double Candidate::*figure) {
    return *std::min_element(
        pool_.begin() + known, pool_.end(),
        [&](const CandidatePtr& a, const CandidatePtr& b) { return (*a).*figure < (*b).*figure; });
  };
  const Aim& tightest = aims.front();
  if (std::ssize(pool_) > known && least(&Candidate::makespan)->makespan > 2 * tightest.deadline &&
      meets(tightest))
    return true;
  add_lanes(replicas, aims, scheduler, std::ssize(pool_) > known ? least(&Candidate::risk)->risk : 0);
  if (std::ssize(pool_) == known || tightest.deadline != infinity) return false;
  const CandidatePtr shortest = least(&Candidate::makespan);
  return meets(tightest) &&
         (shortest->risk <= tightest.goal || ranked(tightest).front()->makespan <= shortest->makespan);
}

void Search::start(std::span<const Aim> aims, const LaneScheduler& scheduler,
                   std::span<const Schedule* const> schedules) {
  const int fewest = request_.tolerate + 1;
  int most = fewest;
  for (const TaskRules& rules : packing_.rules) most = std::max(most, rules.counts ? rules.most : 1);
  std::vector<Recipe> given;
  for (const Schedule* schedule : schedules) given.push_back({.replicas = fewest, .base = schedule});
  build(given);
  for (int replicas = fewest; replicas <= most && !add_level(replicas, aims, scheduler);) ++replicas;
  // Dead ends and broken rules may be bad luck.
  for (std::uint32_t variant = 2; variant < 34 && !meets({}); variant += 2) {
    const auto home = static_cast<int>(variant / 2 % packing_.problem.processors);
    build({{.replicas = fewest, .variant = variant},
           {.replicas = fewest, .home = home, .variant = variant + 1}});
  }
}

std::vector<CandidatePtr> Search::promising(const Aim& aim) const {
  std::vector<CandidatePtr> all = ranked(aim);
  const CandidatePtr best = all.front();
  // Only on a small model does a chain make up for a start that is far behind.
  if (packing_.rules.size() > 20 && meets(aim))
    std::erase_if(all, [&](const CandidatePtr& one) {
      return one != best && (one->makespan > 1.1 * best->makespan || one->risk > 2 * aim.goal);
    });
  return all;
}

kernels::AnnealJob Search::job_for(const Aim& aim, const Candidate& start, double work) {
  const bool by_rate = request_.figure == GoalKind::failure_rate && aim.goal != infinity;
  const auto as_figure = [&](double chance) {
    return request_.figure == GoalKind::failure_per_hour ? chance : kernels::hazard_of(std::min(chance, 1.0));
  };
  const int blocks = packing_.scenarios.blocks_for(aim.deadline == infinity ? aim.goal : start.chance / 3);
  // The faults are evaluated after few moves while the time decides, and after most while they do.
  const bool time_decides = aim.deadline == infinity && start.risk <= aim.goal && start.breaches.empty();
  const double block_cost = (request_.figure && !request_.routed ? 0.6 : 0.15) * (time_decides ? 1 : 4);
  const double step_cost =
      100 + static_cast<double>(start.design.operations.size()) * (0.85 + block_cost * blocks);
  return {.rate = by_rate ? std::min(aim.goal, 1e150) : 0,
          .limit = by_rate ? 0 : as_figure(aim.goal),
          .deadline = aim.deadline,
          .start_figure = request_.routed || start.chance >= 1 ? 0 : as_figure(start.chance),
          .steps = static_cast<std::int64_t>(std::min(work / step_cost, 1e12)),
          .time_scale = time_scale_,
          .blocks = blocks,
          .stream = next_stream_++,
          .seed = seed_};
}

void Search::run_round(std::span<const Aim> aims, const Round& round, double lower_bound) {
  const auto tasks = static_cast<double>(packing_.rules.size());
  // Of several goals with one best design, the tightest and the loosest stand for all.
  std::vector<CandidatePtr> leaders;
  for (const Aim& aim : aims) leaders.push_back(ranked(aim).front());
  std::vector<Aim> open;
  for (std::size_t i = 0; i < aims.size(); ++i) {
    if (i == 0 || i + 1 == aims.size() || leaders[i - 1] != leaders[i + 1]) open.push_back(aims[i]);
  }
  // More effort buys more chains as well as longer ones. Small models gain more from restarts than from
  // length.
  const auto least_chains = static_cast<std::size_t>((tasks <= 20    ? 8
                                                      : tasks <= 300 ? 4
                                                                     : 2) *
                                                     std::clamp(std::round(std::sqrt(effort_)), 1.0, 64.0));
  const std::size_t chains = std::max({least_chains, aims.size(), tasks <= 20 ? 4 * open.size() : 0});
  // In operations timed: a hundred tasks are to take seconds, and a thousand under a minute.
  // Goals help each other, so many of them need little more than one.
  const double budget =
      effort_ * std::min({6e5 * tasks * std::sqrt(tasks), 2.2e6 * tasks, 1e8 + 2e3 * tasks * tasks, 2e9}) *
      std::pow(std::min<double>(static_cast<double>(aims.size()), 64), tasks <= 20 ? 0.5 : 1.0 / 3);
  std::vector<kernels::AnnealJob> jobs;
  std::vector<kernels::FlatDesign> starts;
  std::map<const Candidate*, std::size_t> chains_of;
  double steps = 0;
  for (std::size_t i = 0; i < chains; ++i) {
    const Aim& aim = open[i % open.size()];
    const std::vector<CandidatePtr> best = promising(aim);
    // Chains for one best design differ in their starts, and in how far they stray.
    const std::size_t repeat = chains_of[best.front().get()]++;
    const Candidate& start = *best[repeat % std::min(round.starts, best.size())];
    request_.run.context().spend(10 * start.design.operations.size());
    kernels::AnnealJob& job =
        jobs.emplace_back(job_for(aim, start, round.share * budget / static_cast<double>(chains)));
    job.lower_bound = lower_bound;
    job.heat = round.heat * std::pow(10 / std::max(tasks, 10.0), 0.7) * (repeat / 2 % 2 == 0 ? 1 : 2);
    starts.push_back(start.design);
    steps += static_cast<double>(job.steps);
  }
  request_.run.begin_stage(round.share, steps);
  add(kernels::anneal(request_.run.context(), packing_.problem, jobs, std::move(starts)));
}

void Search::improve(std::span<const Aim> aims, double lower_bound) {
  for (const Round& round : {Round{0.55, 0.5, 4}, Round{0.3, 0.3, 2}, Round{0.15, 0.15, 1}}) {
    if (pool_.empty() || request_.run.context().should_stop()) return;
    run_round(aims, round, lower_bound);
  }
}

}  // namespace ninefold::analyses::schedule::flat
