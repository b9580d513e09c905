#include <algorithm>
#include <cmath>

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

TEST(WideCosts, TwoThirdsBesideABillion) {
  const AsilResult result =
      asil(read_model(NINEFOLD_SOURCE_DIR "/tests/faults/wide-costs.yaml"), {.reliability = 0.9});
  EXPECT_TRUE(close_to(result.figures.cost, 2.0 / 3, 1e-14));
  EXPECT_TRUE(result.optimal);
}

/// On two equal ECUs, each task of ASIL B is built as B or as A+A.
std::vector<AsilPoint> every_b_or_a_a(const Model& model, double rate) {
  std::vector<AsilPoint> points;
  for (unsigned split = 0; split < 1U << model.tasks.size(); ++split) {
    double cost = 0;
    double hazard = 0;
    for (std::size_t task = 0; task < model.tasks.size(); ++task) {
      const bool twice = (split >> task & 1U) != 0;
      const AsilLevel& level = model.tasks[task].levels[twice ? 0 : 1];
      const double one = rate * level.wcet.on(0).value_or(0).value();
      cost += (twice ? 2 : 1) * level.cost;
      hazard += twice ? -std::log1p(-std::pow(std::expm1(-one), 2)) : one;
    }
    points.push_back({cost, -std::expm1(-hazard)});
  }
  return points;
}

TEST(WideCosts, TheOptimumAndTheFrontAreThoseOfEnumeration) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    Model model;
    model.processors = {{"u1", 1e-2}, {"u2", 1e-2}};
    const double decades = dice.real(3, 40);
    for (int task = 0; task < 6; ++task) {
      const double cheap = dice.power_of_ten(-decades, 2 - decades);
      const double dear = dice.one_in(2) ? cheap * dice.real(0.5, 4) : dice.power_of_ten(-decades, decades);
      model.tasks.push_back(
          {.name = "t" + std::to_string(task),
           .asil = Asil::B,
           .levels = {{Asil::A, cheap, dice.real(5, 20)}, {Asil::B, dear, dice.real(0.1, 1)}}});
    }
    const std::vector<AsilPoint> all = every_b_or_a_a(model, 1e-2);
    const auto least_cost = [](const std::vector<AsilPoint>& points, double goal) {
      double least = INFINITY;
      for (const AsilPoint& point : points)
        least = point.failure_probability <= goal ? std::min(least, point.cost) : least;
      return least;
    };
    const std::vector<AsilPoint> front = asil(model, {.front = true}).front;
    for (std::size_t i = 0; i < all.size(); i += 5) {
      const double goal = all[i].failure_probability.value() * (1 + 1e-9);
      const AsilResult result = asil(model, {.max_failure_probability = goal});
      EXPECT_TRUE(close_to(result.figures.cost, least_cost(all, goal), 1e-10));
      EXPECT_TRUE(close_to(result.cost_lower_bound, least_cost(all, goal), 1e-10));
      EXPECT_TRUE(result.optimal);
      EXPECT_TRUE(close_to(least_cost(front, goal), least_cost(all, goal), 1e-10));
      const AsilResult greedy = asil(model, {.max_failure_probability = goal, .method = AsilMethod::mdcrg});
      EXPECT_TRUE(!greedy.optimal || close_to(greedy.figures.cost, least_cost(all, goal), 1e-10));
    }
    EXPECT_TRUE(close_to(asil(model, {.method = AsilMethod::mdc}).figures.cost, least_cost(all, 1), 1e-10));
  }
}

}  // namespace
}  // namespace ninefold::testing
