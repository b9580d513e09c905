#include <algorithm>
#include <cmath>
#include <map>

#include "host/analyses/asil/heuristics.hpp"
#include "host/analyses/asil/knapsack.hpp"
#include "tests/analyses/asil/six_tasks.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

TEST_F(SixTasks, ExactGivesTheOptimaAndTheFront) {
  for (const auto& [goal, cost, reached] :
       {std::tuple{0.9, 115, 0.923286869}, {0.95, 117, 0.955087163}, {0.99, 126, 0.990675121}}) {
    const AsilResult result = asil(model, {.reliability = goal});
    EXPECT_EQ(result.figures.cost, cost);
    EXPECT_NEAR(reliability(result), reached, 1e-9);
    EXPECT_TRUE(result.optimal);
  }
  const std::vector<AsilPoint> front = asil(model, {.front = true}).front;
  ASSERT_EQ(front.size(), 27);
  EXPECT_EQ(front.front().cost, 106);
  EXPECT_EQ(front.back().cost, 136);
  for (const AsilPoint& point : front)
    EXPECT_EQ(asil(model, {.max_failure_probability = point.failure_probability}).figures.cost, point.cost);
}

/// Tasks of any ASIL, on few and restricted ECUs, with costs that are whole, decimal or neither.
Model small_function(int seed) {
  Dice dice(seed);
  Model model = generate({.kind = ModelKind::asil,
                          .seed = static_cast<std::uint64_t>(seed),
                          .tasks = dice.between(1, 5),
                          .processors = dice.between(1, 5)});
  for (Task& task : model.tasks) {
    task.asil = static_cast<Asil>(std::min(dice.between(0, 6), 4));
    for (AsilLevel& level : task.levels) {
      level.cost += seed % 3 == 0 ? 0 : seed % 3 == 1 ? 0.1 * dice.between(0, 9) : dice.real(0, 1);
      std::vector<Timing::Entry> entries = level.wcet.entries();
      if (entries.size() > 1 && dice.one_in(3))
        entries.erase(entries.begin() + dice.between(0, static_cast<int>(entries.size()) - 1));
      level.wcet = Timing(entries);
    }
  }
  return model;
}

/// (cost, reliability) of every way to give each ECU a level, or none, so that they add up to the task's.
std::vector<std::pair<double, double>> all_builds(const Model& model, const Task& task) {
  std::map<double, double> best;
  for (int code = 0; code < std::pow(5, model.processors.size()); ++code) {
    double cost = 0;
    double failure = 1;
    int sum = 0;
    for (int p = 0, rest = code; rest > 0; ++p, rest /= 5) {
      if (rest % 5 == 0) continue;
      const AsilLevel& level = task.levels[rest % 5 - 1];
      sum += level.wcet.on(p) ? rest % 5 : 99;
      cost += level.cost;
      failure *= 1 - std::exp(-model.processors[p].failure_rate.value().value() *
                              level.wcet.on(p).value_or(0).value());
    }
    double& known = best[std::round(cost * 1e10) / 1e10];
    if (sum == std::max(static_cast<int>(task.asil), 1)) known = std::max(known, 1 - failure);
  }
  std::erase_if(best, [](const auto& entry) { return entry.second == 0; });
  return {best.begin(), best.end()};
}

TEST(AsilExact, EqualsBruteForceAndNeverCostsMoreThanMdcrg) {
  int cheaper = 0;
  for (int seed = 0; seed < 90; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = small_function(seed);
    std::vector<std::pair<double, double>> all{{0, 1}};
    for (const Task& task : model.tasks) {
      std::vector<std::pair<double, double>> longer;
      for (const auto& [cost, chance] : all_builds(model, task)) {
        for (const auto& sum : all) longer.emplace_back(sum.first + cost, sum.second * chance);
      }
      all = longer;
    }
    const std::vector<AsilPoint> front = asil(model, {.front = true}).front;
    for (const double goal : {0.8, 0.95, 0.99, 0.999, 0.99995}) {
      double least = INFINITY;
      for (const auto& [cost, chance] : all) least = chance >= goal ? std::min(least, cost) : least;
      const AsilResult exact = asil(model, {.reliability = goal});
      const auto point = std::find_if(front.begin(), front.end(),
                                      [&](const AsilPoint& p) { return p.failure_probability <= 1 - goal; });
      ASSERT_EQ(exact.feasible, least != INFINITY);
      ASSERT_EQ(exact.feasible, point != front.end());
      if (!exact.feasible) continue;
      EXPECT_NEAR(exact.figures.cost, least, 1e-8);
      EXPECT_NEAR(point->cost, least, 1e-8);
      const AsilResult mdcrg = asil(model, {.reliability = goal, .method = AsilMethod::mdcrg});
      EXPECT_EQ(exact.mdcrg_cost, mdcrg.feasible ? std::optional(mdcrg.figures.cost) : std::nullopt);
      EXPECT_LE(exact.figures.cost, exact.mdcrg_cost.value_or(INFINITY));
      cheaper += exact.figures.cost < exact.mdcrg_cost.value_or(0) ? 1 : 0;
    }
  }
  EXPECT_GT(cheaper, 5);
}

TEST(AsilExact, ThinnedListsKeepTheirProvenGap) {
  Model model = generate({.kind = ModelKind::asil, .tasks = 30});
  Dice dice(1);
  for (Task& task : model.tasks) {
    for (AsilLevel& level : task.levels) level.cost += dice.real(0, 1);
  }
  const analyses::asil::Catalogue catalogue({}, model);
  const analyses::asil::Front whole = analyses::asil::whole_front({}, catalogue.exact(), 1'000'000);
  const analyses::asil::Front thin = analyses::asil::whole_front({}, catalogue.exact(), 64);
  ASSERT_EQ(whole.gap, 0);
  ASSERT_GT(thin.gap, 0);
  for (std::size_t i = 0; i < whole.sums.size(); i += 7) {
    const analyses::asil::Sum& sum = whole.sums[i];
    const double budget = sum.hazard * (1 + 1e-12);
    EXPECT_TRUE(std::any_of(thin.sums.begin(), thin.sums.end(), [&](const auto& other) {
      return other.hazard <= budget && other.cost <= sum.cost + thin.gap;
    }));
    const analyses::asil::Optimum found = analyses::asil::cheapest_within({}, catalogue.exact(), budget, 4);
    EXPECT_LE(found.bound, sum.cost);
    EXPECT_LE(analyses::asil::total_hazard(found.allocation), budget);
  }
}

}  // namespace
}  // namespace ninefold::testing
