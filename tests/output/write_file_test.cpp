#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Command, LosesNoFileWhenAWriteFails) {
  Scratch scratch;
  const std::string old = scratch.write("old.json", "precious");
  EXPECT_EQ(shell("ulimit -f 1; ninefold pareto examples/two-tasks.yaml -o " + old).code, 3);
  EXPECT_EQ(file_text(old), "precious");
  EXPECT_EQ(shell("ls -A " + scratch.path()).out, "old.json\n");
  EXPECT_TRUE(fails("ninefold info " + old + " -o " + old, 2, {"also an input"}));
}

}  // namespace
}  // namespace ninefold::testing
