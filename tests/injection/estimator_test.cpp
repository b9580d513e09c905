#include "tests/injection/subjects.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Simulate, NoHitGivesAnUpperBound) {
  const Model model = parse_model("processors: [{name: p, failure_rate: 1e-9}]\ntasks: [{name: a, wcet: 1}]");
  const Schedule single{{{0, 0, 0, 1}}};
  const SimulateResult result =
      simulate(model, single, {.samples = 100'000, .method = SimulateMethod::plain});
  EXPECT_EQ(result.samples, 100'000);
  EXPECT_TRUE(close_to(result.high.value(), 3e-5, 0.01));
  EXPECT_TRUE(contains(render(model, result, OutputFormat::table), {"at most 2.99"}));
  EXPECT_EQ(simulate(scaled(model, 0), single).high, Probability(0));
  EXPECT_EQ(simulate(scaled(model, 1e12), single).estimate, Probability(1));
  EXPECT_TRUE(close_to(simulate(scaled(model, 1e-250), single).estimate.value(), 1e-259, 0.02));
  EXPECT_FALSE(
      simulate(model, single, {.method = SimulateMethod::plain, .control = {.time_limit_seconds = 0}})
          .complete);
}

}  // namespace
}  // namespace ninefold::testing
