#include "tests/analyses/asil/six_tasks.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST_F(SixTasks, ADeadlineCostsMoneyOrIsRefused) {
  const AsilResult free = asil(model, {.reliability = 0.9});
  EXPECT_TRUE(asil(model, {.reliability = 0.9, .deadline = free.figures.makespan}).optimal);
  const AsilResult tight =
      asil(model, {.reliability = 0.9, .deadline = 0.85 * free.figures.makespan.value()});
  ASSERT_TRUE(tight.feasible);
  EXPECT_TRUE(none(check(model, tight).violations));
  EXPECT_EQ(tight.optimal, tight.figures.cost == free.figures.cost);
  EXPECT_TRUE(
      contains(asil(model, {.reliability = 0.9, .deadline = 1, .effort = 0.1}).shortfall.value().reason,
               {"deadline of 1"}));
}

}  // namespace
}  // namespace ninefold::testing
