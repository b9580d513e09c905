#include "tests/analyses/asil/six_tasks.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST_F(SixTasks, TakesTheGoalInEachForm) {
  EXPECT_EQ(asil(model, {.exposure = ExposureClass::E2}).figures.cost, 126);
  EXPECT_EQ(asil(model, {.exposure = ExposureClass::E3}).figures.cost, 115);
  EXPECT_EQ(asil(model, {.reliability = 0.999999999999}).goal, Probability(1e-12));
  EXPECT_TRUE(refuses([&] { asil(model, {}); }, {"--reliability"}));
  EXPECT_TRUE(refuses([&] { asil(model, {.reliability = 1.2}); }, {"0 to 1"}));
  EXPECT_TRUE(refuses([&] { asil(model, {.front = true, .method = AsilMethod::mdc}); }, {"exact"}));
  EXPECT_TRUE(fails("ninefold asil examples/asil-six-tasks.yaml --reliability 0.999", 1,
                    {"highest reliability is 0.994521 ", "5.48 times the goal", "'n5'"}));
  EXPECT_TRUE(contains(shell("ninefold asil examples/asil-six-tasks.yaml --reliability 0.95").out,
                       {"4 (3.31%) over the paper's heuristic", "none is cheaper"}));
}

}  // namespace
}  // namespace ninefold::testing
