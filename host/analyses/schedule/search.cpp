#include "host/analyses/schedule/search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/analyses/schedule/bsh.hpp"
#include "host/analyses/schedule/constructions.hpp"
#include "kernels/common/numeric.hpp"

namespace ninefold::analyses::schedule {
namespace {

using kernels::infinity;

/// A chain before it is launched. `work` is in replicas and hops laid out.
struct ChainRequest {
  DesignPtr start;
  double goal;
  double deadline;
  double work;
  /// The part of the work that goes to sweeps.
  double sweep_share;
  double heat;
};

class Search {
 public:
  Search(const Study& study, const SearchSettings& settings, Pool& pool, std::size_t goals)
      : study_(study), seed_(settings.seed), pool_(pool) {
    const kernels::ScheduleProblem& problem = study.quick.problem;
    // Small models need less to be searched well, and large ones must stay interactive. Goals help
    // each other, so many of them need little more than one.
    const double size = problem.tasks + problem.edge_count;
    budget_ =
        settings.effort * std::min(2.6e8, 3e4 * size * (size + 30)) * std::cbrt(std::min<double>(goals, 64));
    // After a stop, the rest of the grace is kept for the designs that are there.
    const Packed* careful = study.run.context().should_stop() ? nullptr : study.careful();
    for (const Packed* packed : {&study.quick, careful}) {
      if (packed == nullptr) continue;
      const std::vector<DesignPtr> built =
          verify(study, *packed, construct_plans(study.run.dispensable(), *packed, study.graph));
      plain_.push_back(built.front());
      pool.add(built);
    }
    const Design& plain = *plain_.front();
    for (const Replica& replica : plain.schedule.replicas)
      time_scale_ += (replica.end.value() - replica.start.value()) / problem.tasks;
    time_scale_ = std::max(1.3 * time_scale_, 0.25 * plain.figures.utilization.value() / problem.tasks);
    if (time_scale_ == 0) time_scale_ = 1;
  }

  /// Long chains for a few goals, spread evenly over the range. `share` is of the budget.
  void explore(const std::vector<double>& goals, double share) {
    const auto chains = static_cast<std::size_t>(std::clamp(2.4 * std::sqrt(goals.size()), 4.0, 24.0));
    // The loosest goal is another problem than the others, since it hardly binds.
    const double tightest = std::log(std::max(goals.front(), 1e-300));
    const double loosest =
        std::log(std::max(std::min(goals.back(), 2 * risk(study_, *plain_.front())), 1e-300));
    std::vector<ChainRequest> requests;
    for (std::size_t i = 0; i < chains; ++i) {
      const double aim = tightest + std::max(loosest - tightest, 0.0) * static_cast<double>(i) /
                                        static_cast<double>(chains - 1);
      const auto distance = [&](double goal) { return std::abs(std::log(std::max(goal, 1e-300)) - aim); };
      const double nearest = *std::min_element(goals.begin(), goals.end(),
                                               [&](double a, double b) { return distance(a) < distance(b); });
      const double goal = goals.size() <= chains ? goals[i * goals.size() / chains] : nearest;
      const auto repeat = static_cast<std::size_t>(std::count_if(
          requests.begin(), requests.end(), [&](const ChainRequest& other) { return other.goal == goal; }));
      const bool fresh = repeat % 2 == 0;
      requests.push_back({fresh ? plain_[repeat / 2 % plain_.size()] : pool_.for_goal(goal), goal, infinity,
                          share * budget_ / static_cast<double>(chains), 0.7, repeat < 2 ? 1.0 : 3.0});
    }
    launch(requests, share);
  }

  /// Short chains for every goal, from the best design that it has.
  void refine(const std::vector<double>& goals, double share) {
    const std::size_t chains = std::max<std::size_t>(goals.size(), 4);
    std::vector<ChainRequest> requests;
    for (std::size_t i = 0; i < chains; ++i) {
      const double goal = goals[i % goals.size()];
      requests.push_back({pool_.for_goal(goal), goal, infinity, share * budget_ / static_cast<double>(chains),
                          0, heat_of(i / goals.size())});
    }
    launch(requests, share);
  }

  /// Lowers the failure probability of each goal's design, as far as that costs no time.
  void harden(const std::vector<double>& goals, double share) {
    std::vector<ChainRequest> requests;
    for (const double goal : goals) {
      const DesignPtr start = pool_.for_goal(goal);
      if (risk(study_, *start) > goal || (!requests.empty() && requests.back().start == start)) continue;
      requests.push_back({start, goal, start->figures.makespan.value(),
                          share * budget_ / static_cast<double>(goals.size()), 0, 0.3});
    }
    launch(requests, share);
  }

  void approach(double goal, double deadline, double share) {
    constexpr std::size_t chains = 4;
    std::vector<ChainRequest> requests;
    for (std::size_t i = 0; i < chains; ++i) {
      const DesignPtr start = pool_.for_deadline(goal, deadline);
      const bool punctual = start->figures.makespan <= deadline;
      requests.push_back(
          {start, goal, punctual ? deadline : infinity, share * budget_ / chains, 0, heat_of(i)});
    }
    launch(requests, share);
  }

 private:
  /// Chains from one start differ in how far they stray.
  static double heat_of(std::size_t repeat) { return 0.5 * std::pow(2.5, repeat); }

  kernels::SearchJob job_for(const ChainRequest& request) {
    const kernels::ScheduleProblem& problem = request.start->packed->problem;
    // What one pass over a plan costs, going by the best design that the goal has.
    const Schedule& typical = pool_.for_goal(request.goal)->schedule;
    auto pass = static_cast<double>(typical.replicas.size() + problem.edges.size());
    for (const Transfer& transfer : typical.transfers)
      pass += problem.links_contend ? static_cast<double>(transfer.hops.size()) : 0.1;
    const double sweep_cost = 40 * pass + 200.0 * problem.tasks;
    const double step_cost = 0.3 * pass + 40;
    // Steps cost as much as a pass each, and are lost on a model too large for a few on every task.
    const bool steps_pay =
        request.work * (1 - request.sweep_share) / step_cost >= 10.0 * problem.tasks || problem.tasks < 200;
    const double sweep_share = steps_pay || request.deadline != infinity ? request.sweep_share : 1;
    const auto count = [](double number) { return static_cast<std::int64_t>(std::min(number, 1e12)); };
    // On a small model each move is a large part of the whole, and the barriers between good plans are high.
    const double smallness = std::clamp(30.0 / problem.tasks, 1.0, 6.0);
    const bool by_rate = study_.goal_kind == GoalKind::failure_rate && request.goal != infinity;
    return {.rate = by_rate ? std::min(request.goal, 1e150) : 0,
            .hazard = by_rate ? 0 : kernels::hazard_of(std::min(request.goal, 1.0)),
            .deadline = request.deadline,
            .sweeps = count(request.work * sweep_share / sweep_cost),
            .steps = count(request.work * (1 - sweep_share) / step_cost),
            .heat = request.heat * (steps_pay || request.sweep_share > 0 ? 1 : 0.2) * smallness,
            .time_scale = time_scale_,
            .seed = seed_,
            .stream = next_stream_++};
  }

  void launch(const std::vector<ChainRequest>& requests, double share) {
    std::vector<DesignPtr> found;
    for (const DesignPtr& plain : plain_) {
      if (study_.run.context().should_stop()) break;
      const Packed& packed = *plain->packed;
      std::vector<kernels::SearchJob> jobs;
      std::vector<kernels::Plan> plans;
      double work = 0;
      for (const ChainRequest& request : requests) {
        if (request.start->packed != &packed) continue;
        study_.run.context().spend(10 * request.start->plan.routers.size());
        const kernels::SearchJob job = job_for(request);
        if (job.sweeps + job.steps == 0) continue;
        jobs.push_back(job);
        plans.push_back(request.start->plan);
        work += kernels::work_of(job, packed.problem);
      }
      if (jobs.empty()) continue;
      study_.run.begin_stage(share * static_cast<double>(jobs.size()) / static_cast<double>(requests.size()),
                             work);
      plans = kernels::search(study_.run.context(), packed.problem, jobs, std::move(plans));
      if (!packed.problem.links_contend) {
        for (kernels::Plan& plan : plans) gather_stray_routers(packed.problem, plan);
      }
      const std::vector<DesignPtr> designs = verify(study_, packed, std::move(plans));
      found.insert(found.end(), designs.begin(), designs.end());
    }
    pool_.add(found);
  }

  const Study& study_;
  std::uint64_t seed_;
  Pool& pool_;
  double budget_ = 0;
  double time_scale_ = 0;
  /// The list schedule without replication, for each way that the model is packed.
  std::vector<DesignPtr> plain_;
  std::uint32_t next_stream_ = 0;
};

/// Tightest first, so that the order in which they were given makes no difference.
std::vector<double> distinct(std::vector<double> goals) {
  std::sort(goals.begin(), goals.end());
  goals.erase(std::unique(goals.begin(), goals.end()), goals.end());
  return goals;
}

}  // namespace

std::vector<DesignPtr> best_designs(const Study& study, ScheduleMethod method, const SearchSettings& settings,
                                    const std::vector<double>& goals) {
  std::vector<DesignPtr> designs = run_bsh(study, goals);
  if (method == ScheduleMethod::bsh) return designs;
  Pool pool(study);
  pool.add(std::exchange(designs, {}));
  finishes([&] {
    const std::vector<double> sorted = distinct(goals);
    Search search(study, settings, pool, sorted.size());
    search.explore(sorted, 0.6);
    search.refine(sorted, 0.18);
    search.refine(sorted, 0.18);
    search.harden(sorted, 0.04);
  });
  designs.reserve(goals.size());
  for (const double goal : goals) designs.push_back(pool.for_goal(goal));
  return designs;
}

void search_deadline(const Study& study, const SearchSettings& settings, const std::vector<double>& goals,
                     double required, double deadline, Pool& pool) {
  std::vector<double> sorted = distinct(goals);
  std::erase_if(sorted, [&](double goal) { return goal >= required; });
  sorted.push_back(required);
  Search search(study, settings, pool, 8);
  search.explore(sorted, 0.3);
  // The goals on either side of the deadline get a closer look.
  const auto punctual = std::partition_point(sorted.begin(), sorted.end(), [&](double goal) {
    const DesignPtr design = pool.for_goal(goal);
    return design->figures.makespan > deadline || risk(study, *design) > goal;
  });
  const double reached = std::min(required, risk(study, *pool.for_deadline(required, deadline)));
  search.explore(punctual == sorted.end() ? std::vector{required}
                                          : distinct({reached / 8, reached / 4, reached / 2, reached}),
                 0.35);
  search.approach(required, deadline, 0.2);
  search.approach(required, deadline, 0.15);
}

}  // namespace ninefold::analyses::schedule
