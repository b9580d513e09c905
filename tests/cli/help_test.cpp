#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Command, HasHelpWithAnExample) {
  EXPECT_TRUE(contains(shell("ninefold --help").out, {"pareto", "Example"}));
  EXPECT_TRUE(contains(shell("ninefold pareto --help").out, {"--goals", "Example"}));
  EXPECT_EQ(shell("ninefold --version").out, "ninefold " + version() + "\n");
}

}  // namespace
}  // namespace ninefold::testing
