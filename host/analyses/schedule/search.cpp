#include "host/analyses/schedule/search.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "host/analyses/schedule/chains.hpp"
#include "host/analyses/schedule/constructions.hpp"
#include "host/analyses/schedule/exact/finish.hpp"

namespace ninefold::analyses::schedule {
namespace {

using kernels::infinity;

/// The stages of the search. Each takes its goals with the tightest first, and a share of the budget.
class Search {
 public:
  Search(const Study& study, const SearchSettings& settings, Pool& pool, LowerBound& bound, std::size_t goals)
      : study_(study),
        settings_(settings),
        pool_(pool),
        bound_(bound),
        tasks_(study.quick.problem.tasks),
        built_(build(study.quick)),
        plain_{built_.front()},
        chains_(study, pool, bound, *built_.front(), settings.seed),
        choices_(exact::list_choices(study)) {
    // Small models need less to be searched well, and large ones must stay interactive. Goals help
    // each other, so many of them need little more than one.
    const double size = tasks_ + study.quick.problem.edge_count;
    const double most = 8e7 + 4e4 * std::min(tasks_, 2000.0);
    budget_ = settings.effort * std::min(most, 1.1e5 * (size + 5) * std::sqrt(size + 30)) *
              std::pow(std::min<double>(goals, 64), 0.27);
    // After a stop, the rest of the grace is kept for the designs that are there.
    if (study.run.context().should_stop()) return;
    if (const Packed* reliable = study.most_reliable()) plain_.push_back(build(*reliable).front());
  }

  /// Better list schedules, with as many replicas as the goals need. A large model gains most by these.
  void polish(const std::vector<double>& goals, double share) {
    std::set<int> levels;
    for (const double goal : open(goals)) {
      int level = 1;
      while (level < study_.quick.problem.max_replicas && risk(study_, *built_[2 * level - 2]) > goal)
        ++level;
      levels.insert(level);
    }
    for (const int level : levels) {
      if (study_.run.context().should_stop()) return;
      const double work = 20 * share * budget_ / static_cast<double>(levels.size());
      const std::vector<DesignPtr> made =
          verify(study_, study_.quick,
                 std::vector{best_list_schedule(study_.run.dispensable(), study_.quick, study_.graph, level,
                                                work, settings_.seed)});
      pool_.add(made);
      if (level == 1) plain_.front() = made.front();
    }
  }

  /// Long chains for a few goals, spread evenly over the range.
  void explore(const std::vector<double>& all_goals, double share) {
    const std::vector<double> goals = open(all_goals);
    if (goals.empty()) return;
    const std::size_t count = chain_count(std::clamp(1.2 * std::sqrt(all_goals.size()), 2.0, 24.0));
    // A chain that cannot try each task often will not catch up with the designs that are there.
    if (chains_.batches_for(goals.front(), share * budget_ / static_cast<double>(count)) < tasks_)
      return refine(goals, share);
    // The loosest goal is another problem than the others, since it hardly binds.
    const auto log = [](double goal) { return std::log(std::clamp(goal, 1e-300, 1e300)); };
    const double range =
        std::max(log(std::min(goals.back(), risk(study_, *plain_.front()))) - log(goals.front()), 0.0);
    std::vector<ChainRequest> requests;
    for (std::size_t i = 0; i < count; ++i) {
      const double aim = log(goals.front()) + range * static_cast<double>(i) / static_cast<double>(count - 1);
      const auto nearer = [&](double a, double b) { return std::abs(log(a) - aim) < std::abs(log(b) - aim); };
      const double goal = goals.size() <= count ? goals[i * goals.size() / count]
                                                : *std::min_element(goals.begin(), goals.end(), nearer);
      const auto repeat = static_cast<std::size_t>(std::count_if(
          requests.begin(), requests.end(), [&](const ChainRequest& other) { return other.goal == goal; }));
      requests.push_back({repeat % 2 == 0 ? plain_[repeat / 2 % plain_.size()] : pool_.for_goal(goal), goal,
                          repeat / 2 % 2 == 0 ? 0.08 : 0.16});
    }
    chains_.run(requests, share * budget_, share);
  }

  /// Short chains for every goal, from the best design that it has, or from a shorter one that nearly meets
  /// it.
  void refine(const std::vector<double>& all_goals, double share) {
    const std::vector<double> goals = open(all_goals);
    std::vector<ChainRequest> requests;
    const std::size_t count = goals.empty() ? 0 : std::max(goals.size() * width(), chain_count(2));
    for (std::size_t i = 0; i < count; ++i) {
      const double goal = goals[i % goals.size()];
      const std::size_t repeat = i / goals.size();
      const DesignPtr best = pool_.for_goal(goal);
      const DesignPtr looser = pool_.for_goal(1.5 * goal);
      requests.push_back({repeat == 0 && looser->figures.makespan < best->figures.makespan ? looser : best,
                          goal, 0.022 * static_cast<double>(1 + repeat % 4)});
    }
    chains_.run(requests, share * budget_, share);
  }

  /// Raises the bounds, and on a small model seeks the optimum by branch and bound. That work comes on top of
  /// the budget.
  void prove(const std::vector<double>& all_goals, double share) {
    for (const double goal : open(all_goals)) {
      if (!study_.run.context().should_stop())
        bound_.count_routers(goal, pool_.for_goal(goal)->figures.makespan.value());
    }
    const std::vector<double> goals = open(all_goals);
    if (choices_ && !goals.empty())
      exact::find_shortest(*choices_, goals, exact_work(share, goals.size()), settings_.seed, pool_, bound_);
  }

  /// Lowers the failure probability of each goal's design, as far as that costs no time.
  void harden(const std::vector<double>& goals, double share) {
    std::vector<ChainRequest> requests;
    for (const double goal : goals) {
      const DesignPtr start = pool_.for_goal(goal);
      if (risk(study_, *start) > goal || risk(study_, *start) == 0 ||
          (!requests.empty() && requests.back().start == start))
        continue;
      requests.push_back({start, goal, 0, start->figures.makespan.value()});
    }
    chains_.run(requests, share * budget_, share);
    std::vector<std::pair<double, double>> aims;
    aims.reserve(requests.size());
    for (const ChainRequest& request : requests) aims.emplace_back(request.goal, request.deadline);
    make_safest(aims, 0.1);
  }

  /// On a small model, by branch and bound. Each aim is a goal and a deadline.
  void make_safest(const std::vector<std::pair<double, double>>& aims, double share) {
    if (choices_ && !aims.empty()) exact::find_safest(*choices_, aims, exact_work(share, aims.size()), pool_);
  }

  void approach(double goal, double deadline, double share) {
    const DesignPtr start = pool_.for_deadline(goal, deadline);
    std::vector<ChainRequest> requests;
    for (std::size_t i = 0; i < chain_count(2); ++i) {
      requests.push_back({start, goal, 0.02 * static_cast<double>(1 + i % 4),
                          start->figures.makespan <= deadline ? deadline : infinity});
    }
    chains_.run(requests, share * budget_, share);
  }

 private:
  std::vector<DesignPtr> build(const Packed& packed) {
    std::vector<DesignPtr> built =
        verify(study_, packed, construct(study_.run.dispensable(), packed, study_.graph));
    pool_.add(built);
    return built;
  }

  /// Those whose design is not yet at its bound. Of those that the shortest design meets, the tightest stands
  /// for all.
  [[nodiscard]] std::vector<double> open(const std::vector<double>& goals) const {
    std::vector<double> left;
    const double loosest = risk(study_, *pool_.for_goal(infinity));
    for (const double goal : goals) {
      const DesignPtr best = pool_.for_goal(goal);
      const double makespan = best->figures.makespan.value();
      if (risk(study_, *best) <= goal && bound_.at(goal, makespan) == makespan) continue;
      // The loosest goal of all may allow a shorter one.
      if (left.empty() || left.back() < loosest || goal == goals.back()) left.push_back(goal);
    }
    return left;
  }

  /// For each of so many goals. The least settles most models of a few tasks.
  [[nodiscard]] double exact_work(double share, std::size_t goals) const {
    return std::max(share * settings_.effort * 3e7 / std::pow(goals, 2.0 / 3), 2e5);
  }

  /// A high effort buys more chains as well as longer ones, which is what a GPU needs.
  [[nodiscard]] std::size_t width() const {
    return static_cast<std::size_t>(std::clamp(std::pow(settings_.effort, 2.0 / 3) / 2, 1.0, 1024.0));
  }

  /// Small models gain more from restarts than from length.
  [[nodiscard]] std::size_t chain_count(double least) const {
    return static_cast<std::size_t>(least * std::clamp(100 / tasks_, 1.0, 8.0) *
                                        std::min(1.0, 0.2 + 2 * settings_.effort) / 2 +
                                    0.8) *
           2 * width();
  }

  const Study& study_;
  SearchSettings settings_;
  Pool& pool_;
  LowerBound& bound_;
  double tasks_;
  /// As `construct` gives them.
  std::vector<DesignPtr> built_;
  /// The best list schedule without replication, for each way that the model is packed.
  std::vector<DesignPtr> plain_;
  Chains chains_;
  std::optional<exact::Choices> choices_;
  /// In steps timed.
  double budget_ = 0;
};

/// Tightest first, so that the order in which they were given makes no difference.
std::vector<double> distinct(std::vector<double> goals) {
  std::sort(goals.begin(), goals.end());
  goals.erase(std::unique(goals.begin(), goals.end()), goals.end());
  return goals;
}

/// The share of the budget that list schedules get.
double polish_share(const Study& study) { return std::clamp(study.quick.problem.tasks / 8000.0, 0.01, 0.3); }

}  // namespace

std::vector<DesignPtr> search_goals(const Study& study, const SearchSettings& settings,
                                    const std::vector<double>& goals, const std::vector<DesignPtr>& starts,
                                    LowerBound& bound) {
  Pool pool(study);
  pool.add(starts);
  finishes([&] {
    const std::vector<double> sorted = distinct(goals);
    const double rest = 1 - polish_share(study);
    Search search(study, settings, pool, bound, sorted.size());
    search.polish(sorted, 1 - rest);
    search.prove(sorted, 0.03);
    search.explore(sorted, 0.55 * rest);
    for (int round = 0; round < 3; ++round) search.refine(sorted, 0.14 * rest);
    search.prove(sorted, 1);
    search.harden(sorted, 0.03 * rest);
    if (study.run.context().should_stop()) return;
    // The stages that were not needed count as done.
    study.run.begin_stage(1, 1);
    study.run.context().on_work(1);
  });
  std::vector<DesignPtr> designs;
  designs.reserve(goals.size());
  for (const double goal : goals) designs.push_back(pool.for_goal(goal));
  return designs;
}

void search_deadline(const Study& study, const SearchSettings& settings, const std::vector<double>& goals,
                     double required, double deadline, Pool& pool, LowerBound& bound) {
  std::vector<double> sorted = distinct(goals);
  std::erase_if(sorted, [&](double goal) { return goal >= required; });
  sorted.push_back(required);
  const double rest = 1 - polish_share(study);
  Search search(study, settings, pool, bound, 8);
  search.polish(sorted, 1 - rest);
  search.explore(sorted, 0.3 * rest);
  // The goals on either side of the deadline get a closer look.
  const auto punctual = std::partition_point(sorted.begin(), sorted.end(), [&](double goal) {
    const DesignPtr design = pool.for_goal(goal);
    return design->figures.makespan > deadline || risk(study, *design) > goal;
  });
  const double reached = std::min(required, risk(study, *pool.for_deadline(required, deadline)));
  search.explore(punctual == sorted.end() ? std::vector{required}
                                          : distinct({reached / 8, reached / 4, reached / 2, reached}),
                 0.35 * rest);
  search.approach(required, deadline, 0.2 * rest);
  search.approach(required, deadline, 0.15 * rest);
  search.make_safest({{required, deadline}}, 1);
}

}  // namespace ninefold::analyses::schedule
