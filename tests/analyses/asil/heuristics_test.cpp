#include "tests/analyses/asil/six_tasks.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST_F(SixTasks, MdcAndMdcrgGiveThePapersResults) {
  const AsilResult mdc = asil(model, {.reliability = 0.9, .method = AsilMethod::mdc});
  EXPECT_EQ(mdc.figures.cost, 106);
  EXPECT_NEAR(reliability(mdc), 0.65648591, 1e-8);
  model.edges = {{0, 1}, {1, 2}, {2, 4}, {4, 3}, {3, 5}};
  const AsilResult mdcrg = asil(model, {.reliability = 0.9, .method = AsilMethod::mdcrg});
  EXPECT_EQ(mdcrg.figures.cost, 115);
  EXPECT_NEAR(reliability(mdcrg), 0.918901856, 1e-9);
  EXPECT_EQ(mdcrg.tasks[0].scheme, "B+B");
}

}  // namespace
}  // namespace ninefold::testing
