#include "tests/support/helpers.hpp"

// Graphviz 13 changed what its parser keeps from one graph to the next. These hold before and after.
namespace ninefold::testing {
namespace {

TEST(DotParts, GraphsThatShareALineAreAllRead) {
  const Model model = parse_model(R"(digraph { a [comment="}"] } digraph { {b} /* } */ c } digraph { d })");
  ASSERT_EQ(model.tasks.size(), 4);
  EXPECT_EQ(model.tasks.back().name, "d");
}

TEST(DotParts, TextAfterTheLastGraphIsRefused) {
  EXPECT_TRUE(refuses_model("digraph {\na\n} b -> c\n", {"not valid DOT", "line 3"}));
  EXPECT_TRUE(refuses_model("digraph {\na\n}}\n", {"not valid DOT", "line 3"}));
}

TEST(DotParts, LinesCountFromTheStartOfTheFile) {
  for (int round = 0; round < 2; ++round) {
    EXPECT_TRUE(refuses_model("digraph { a -> ; }", {"line 1 "}));
    EXPECT_TRUE(refuses_model("digraph {\na\n}\n\ndigraph {\nb -> ;\n}", {"line 6 "}));
    EXPECT_TRUE(refuses_model("digraph {\na\n} digraph { b [size=1e9] }", {"line 3 ", "1e"}));
    EXPECT_TRUE(refuses_model("digraph { a }# 70 is no directive\ndigraph { b -> ; }", {"line 2 "}));
  }
}

TEST(DotParts, AnErrorDoesNotReachTheNextFile) {
  for (const char* broken : {"digraph { a [label=\"x] }", "digraph { a /* b }", "digraph { a [label=<x] }",
                             "digraph { -> } digraph { z }"}) {
    EXPECT_TRUE(refuses_model(broken, {"not valid DOT"})) << broken;
    EXPECT_TRUE(refuses_model("digraph {\n\"a\" -> ;\n}", {"line 2 "})) << broken;
    EXPECT_EQ(parse_model("digraph { \"a\" -> b }").tasks.size(), 2) << broken;
  }
}

}  // namespace
}  // namespace ninefold::testing
