#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Stg, DropsTheDummiesHoweverTheyAreCounted) {
  const std::string rows = "1 4 1 0\n2 5 1 1\n3 0 1 0\n4 0 2 2 3\n";
  for (const std::string& text : {"3\n0 0 0\n" + rows + "# CP Length : 9\n", "5\n0 0 0\n" + rows,
                                  "3 2\n0 0 0\n" + rows, "3\n" + rows, "5\n" + rows, "4\n" + rows}) {
    const ModelInfo summary = info(parse_model(text));
    EXPECT_EQ(summary.tasks, 3) << text;
    EXPECT_EQ(summary.edges, 1) << text;
    EXPECT_EQ(summary.critical_path, Time(9)) << text;
  }
}

TEST(Stg, NamesTheLineOfAFault) {
  EXPECT_TRUE(refuses_model("3\n0 0 0\n1 4 1 0\n2 5 1 1\n", {"line 1", "cut short"}));
  EXPECT_TRUE(refuses_model("1\n0 0 0\n1 4 2 0\n2 0 1 1\n", {"line 3", "declares 2"}));
  EXPECT_TRUE(refuses_model("1\n0 0 0\n1 4 1 7\n2 0 1 1\n", {"line 3", "predecessor 7"}));
  EXPECT_TRUE(refuses_model("2\n0 0 0\n2 4 1 0\n", {"line 3", "task 1 is expected"}));
  EXPECT_TRUE(refuses_model("2000000\n0 0 0\n", {"line 1", "1000000 tasks"}));
}

TEST(Stg, RefusesAPredecessorJustPastTheLastTask) {
  EXPECT_TRUE(refuses_model("1\n0 0 0\n1 4 1 3\n2 0 1 1\n", {"line 3", "predecessor 3"}));
  EXPECT_TRUE(refuses_model("1\n0 0 0\n1 4 1 0\n2 0 2 1 3\n", {"line 4", "predecessor 3"}));
}

}  // namespace
}  // namespace ninefold::testing
