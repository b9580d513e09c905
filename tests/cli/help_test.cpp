#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Command, HasHelpWithAnExample) {
  EXPECT_TRUE(contains(shell("ninefold --help").out, {"pareto", "Example"}));
  EXPECT_TRUE(contains(shell("ninefold pareto --help").out, {"--goals", "Example"}));
  EXPECT_EQ(shell("ninefold --version").out, "ninefold " + version() + "\n");
}

TEST(Command, HelpListsWhatBearsOnItAndHelpAllTheRest) {
  const std::string help = shell("ninefold periodic --help").out;
  EXPECT_LT(help.find("--scheduler NAME"), help.find("--processors"));
  for (const char* flag : {"--backend", "--link-coverage", "--grain"}) {
    EXPECT_FALSE(contains(help, {flag}));
    EXPECT_TRUE(contains(shell("ninefold periodic --help-all").out, {flag}));
  }
  EXPECT_EQ(shell("ninefold help periodic").out, help);
}

}  // namespace
}  // namespace ninefold::testing
