#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Simulate, TheCommandTakesAModelAloneOrARunOfACurve) {
  EXPECT_TRUE(contains(shell("ninefold simulate examples/uav.yaml --policy discard --json").out,
                       {"\"outputs\"", "\"Com\": {\"estimate\": 0.04"}));
  EXPECT_TRUE(fails("ninefold simulate examples/two-tasks.yaml", 2, {"RESULT"}));
  const Scratch scratch;
  const std::string line = "ninefold simulate examples/two-tasks.yaml " + scratch.path("c.json");
  shell("ninefold pareto examples/two-tasks.yaml --goals 1e-3,1e-7 -o " + scratch.path("c.json"));
  EXPECT_TRUE(fails(line, 2, {"2 runs", "--run"}));
  EXPECT_EQ(shell(line + " --run 2").code, 0);
}

}  // namespace
}  // namespace ninefold::testing
