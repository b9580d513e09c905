#include <algorithm>
#include <bit>
#include <cmath>

#include "host/analyses/schedule/bsh.hpp"
#include "host/analyses/schedule/exact/finish.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

/// Tries all pairs of replicas, routers, routes of up to two hops, and orders of single hops and replicas, on
/// three processors. It shares nothing with the product.
class EverySchedule {
 public:
  EverySchedule(const Model& model, double goal, double horizon = INFINITY)
      : shortest(horizon), model_(model), goal_(goal), sets_(model.tasks.size()) {
    add_task(0);
  }

  /// The horizon, if none ends before it.
  double shortest;

 private:
  struct Work {
    double time;
    /// Processors, then links; -1 for none.
    int resource;
    /// The replica that it counts for.
    std::size_t owner;
    std::vector<std::size_t> after{};
  };

  void add_task(std::size_t task) {
    if (task == model_.tasks.size()) return add_edge(0);
    for (unsigned set = 1; set < 7; ++set) {
      const std::size_t size = works_.size();
      sets_[task].clear();
      for (int p = 0; p < 3; ++p) {
        if ((set >> p & 1U) == 0) continue;
        sets_[task].push_back(works_.size());
        works_.push_back({wcet_on(model_, model_.tasks[task].wcet, p).value(), p, works_.size()});
      }
      add_task(task + 1);
      works_.resize(size);
    }
  }

  void add_edge(std::size_t edge) {
    if (edge == model_.edges.size()) return finish();
    for (int router = 0; router < 3; ++router) {
      works_.push_back({0, -1, 0});
      add_transfer(edge, router, works_.size() - 1, 0);
      works_.pop_back();
    }
  }

  [[nodiscard]] std::vector<std::vector<int>> routes(int source, int target) const {
    if (source == target) return {{}};
    const auto joins = [&](int link, int a, int b) {
      return std::ranges::count(model_.links[link].connects, a) +
                 std::ranges::count(model_.links[link].connects, b) ==
             2;
    };
    std::vector<std::vector<int>> all;
    for (int first = 0; first < std::ssize(model_.links); ++first) {
      if (joins(first, source, target)) all.push_back({first});
      for (int second = 0; second < std::ssize(model_.links); ++second) {
        if (second != first && joins(first, source, 3 - source - target) &&
            joins(second, 3 - source - target, target))
          all.push_back({first, second});
      }
    }
    return all;
  }

  void add_transfer(std::size_t edge, int router, std::size_t fires, std::size_t number) {
    const std::vector<std::size_t>& sources = sets_[model_.edges[edge].from];
    const std::vector<std::size_t>& targets = sets_[model_.edges[edge].to];
    if (number == sources.size() + targets.size()) return add_edge(edge + 1);
    const bool gather = number < sources.size();
    const std::size_t replica = gather ? sources[number] : targets[number - sources.size()];
    const int host = works_[replica].resource;
    for (const std::vector<int>& route : gather ? routes(host, router) : routes(router, host)) {
      const std::size_t size = works_.size();
      std::size_t last = gather ? replica : fires;
      for (const int link : route) {
        works_.push_back({time_on(model_, model_.edges[edge], link).value(), 3 + link, replica, {last}});
        last = works_.size() - 1;
      }
      works_[gather ? fires : replica].after.push_back(last);
      add_transfer(edge, router, fires, number + 1);
      works_[gather ? fires : replica].after.pop_back();
      works_.resize(size);
    }
  }

  void finish() {
    std::vector<double> hazards(works_.size());
    for (const Work& work : works_) {
      if (work.resource < 0) continue;
      const auto& rate = work.resource < 3 ? model_.processors[work.resource].failure_rate
                                           : model_.links[work.resource - 3].failure_rate;
      hazards[work.owner] += work.time * rate.value().value();
    }
    double hazard = 0;
    for (const std::vector<std::size_t>& set : sets_) {
      double failure = 1;
      for (const std::size_t replica : set) failure *= -std::expm1(-hazards[replica]);
      hazard -= std::log1p(-failure);
    }
    if (-std::expm1(-hazard) > goal_) return;
    // The longest path from the start of each, by relaxing all pairs often enough.
    tails_.assign(works_.size(), 0);
    for (bool changed = true; std::exchange(changed, false);) {
      for (std::size_t i = works_.size(); i-- > 0;) {
        tails_[i] = std::max(tails_[i], works_[i].time);
        for (const std::size_t other : works_[i].after) {
          changed = changed || works_[other].time + tails_[i] > tails_[other];
          tails_[other] = std::max(tails_[other], works_[other].time + tails_[i]);
        }
      }
    }
    ends_.assign(works_.size(), NAN);
    free_.assign(3 + model_.links.size(), 0);
    order(works_.size(), 0, 0);
  }

  /// Every schedule can be listed by rising start.
  void order(std::size_t left, double last_start, double makespan) {
    if (left == 0) shortest = makespan;
    for (std::size_t i = 0; i < works_.size(); ++i) {
      const Work& work = works_[i];
      if (!std::isnan(ends_[i]) ||
          std::ranges::any_of(work.after, [&](std::size_t other) { return std::isnan(ends_[other]); }))
        continue;
      double unused = 0;
      double& free = work.resource < 0 ? unused : free_[work.resource];
      double start = free;
      for (const std::size_t other : work.after) start = std::max(start, ends_[other]);
      if (std::max(makespan, std::max(start, last_start) + tails_[i]) >= shortest - 1e-10) return;
      if (start < last_start) continue;
      const double was_free = std::exchange(free, ends_[i] = start + work.time);
      order(left - 1, start, std::max(makespan, ends_[i]));
      free = was_free;
      ends_[i] = NAN;
    }
  }

  const Model& model_;
  double goal_;
  /// By task: its replicas among the works.
  std::vector<std::vector<std::size_t>> sets_;
  std::vector<Work> works_;
  std::vector<double> tails_;
  std::vector<double> ends_;
  std::vector<double> free_;
};

/// A triangle, a line, or a bus with one more link.
Model tiny_model(int seed) {
  Dice dice(seed);
  Model model = paper_model(seed, 3, {1e-4, dice.power_of_ten(-5, -4), 1e-5}, 1e-4);
  if (seed % 3 > 0) model.links.pop_back();
  if (seed % 3 == 2) model.links[0].connects = {0, 1, 2};
  for (Link& link : model.links) {
    link.failure_rate = dice.power_of_ten(-6, -3);
    link.bandwidth = seed % 2 == 0 ? 1 : dice.real(0.5, 5);
  }
  model.edges = {{0, seed % 5 < 2 ? 2U : 1U}, {seed % 5 < 4 ? 1U : 0U, 2}};
  for (Edge& edge : model.edges) edge.data = dice.between(0, 9);
  return model;
}

TEST(ExactFinish, FindsAndProvesTheOptimumFromBshAlone) {
  using namespace analyses::schedule;
  int shortened = 0;
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = tiny_model(seed);
    const double goal = Dice(seed + 100).power_of_ten(-5.5, -2.5);
    const double optimum =
        EverySchedule(
            model, goal,
            schedule(model, {.max_failure_probability = goal, .max_replicas = 2}).figures.makespan.value() +
                1)
            .shortest;
    const Graph graph(model);
    const RunControl control;
    const Executor executor = Executor::reference();
    const ninefold::Run run(executor, control);
    const Study study{
        model, graph, run, 2, GoalKind::failure_probability, pack(model, graph, 2, Preference::speed)};
    Pool pool(study);
    pool.add(run_bsh(study, {goal}));
    const DesignPtr first = pool.for_goal(goal);
    if (risk(study, *first) > goal) continue;
    LowerBound bound(study);
    bound.count_routers(goal, 1e4);
    exact::find_shortest(exact::list_choices(study).value(), {goal}, 1e9, 1, pool, bound);
    EXPECT_NEAR(pool.for_goal(goal)->figures.makespan.value(), optimum, 1e-9);
    EXPECT_NEAR(bound.at(goal, 1e4), optimum, 1e-9);
    shortened += first->figures.makespan > optimum + 1e-9 ? 1 : 0;
  }
  EXPECT_GT(shortened, 8);
}

TEST(ExactFinish, ADeadlineGetsAScheduleThatNoOtherByThenBeats) {
  for (int seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = tiny_model(seed);
    const double deadline = 1.3 * schedule(model, {.max_failure_probability = 1}).figures.makespan.value();
    const ScheduleResult result = schedule(model, {.deadline = deadline, .max_replicas = 2, .effort = 0.1});
    ASSERT_TRUE(result.feasible);
    EXPECT_GT(EverySchedule(model, 0.99 * result.figures.failure_probability.value(), deadline * (1 + 1e-9))
                  .shortest,
              deadline);
  }
}

TEST(ExactFinish, NoBoundPassesWhatAnotherSeedFinds) {
  int proven = 0;
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = wild_model(seed, 3 + seed % 5, 2 + seed % 4, seed % 7 == 0);
    ParetoOptions options{.goals = {1e-2, 1e-4, 1e-6},
                          .goal_kind = seed % 2 == 0 ? GoalKind::failure_rate : GoalKind::failure_probability,
                          .effort = 0.003};
    const ParetoResult brief = pareto(model, options);
    options.effort = 0.03;
    options.seed = 2;
    const ParetoResult longer = pareto(model, options);
    for (std::size_t i = 0; i < options.goals.size(); ++i) {
      if (!brief.runs[i].feasible || !longer.runs[i].feasible) continue;
      EXPECT_LE(brief.runs[i].lower_bound.value(), longer.runs[i].figures.makespan.value() * (1 + 1e-12));
      EXPECT_LE(longer.runs[i].lower_bound.value(), brief.runs[i].figures.makespan.value() * (1 + 1e-12));
      proven += longer.runs[i].optimal ? 1 : 0;
    }
  }
  EXPECT_GT(proven, 40);
}

TEST(ExactFinish, TakesTheSlowerBusWhenTheQuickerIsBusy) {
  const Model model = parse_model(R"(
processors: [{name: A, failure_rate: 0}, {name: B, failure_rate: 0}]
links:
  - {name: quick, connects: [A, B], failure_rate: 0, bandwidth: 2}
  - {name: slow, connects: [A, B], failure_rate: 0, bandwidth: 1.5}
tasks: [{name: s, wcet: {A: 1}}, {name: x, wcet: {B: 1}}, {name: y, wcet: {B: 1}}]
edges: [{from: s, to: x, data: 12}, {from: s, to: y, data: 12}])");
  ScheduleResult result = schedule(model, {.max_failure_probability = 1});
  EXPECT_EQ(result.figures.makespan, Time(10));
  EXPECT_TRUE(result.optimal);
  EXPECT_FALSE(schedule(model, {.deadline = 10}).optimal);
  result.lower_bound = 9;
  EXPECT_FALSE(check(model, result).valid());
}

}  // namespace
}  // namespace ninefold::testing
