#include "tests/formats/converted.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Dot, ReadsTheQuirksOfTheField) {
  EXPECT_TRUE(contains(converted(R"(// a comment
digraph "a b" { i [D=8, T=9.5]; a ["Weight "=10000000000000]; "b c" [ "Weight "="2e3" ]; root -> a [size=-1]; a -> "b c" [size="5"]; "b c" -> end })"),
                       {"{name: a, wcet: 10000000000000, period: 9.5, deadline: 8}", "{name: root, wcet: 0",
                        "{from: root, to: a}", "{from: a, to: \"b c\", data: 5}"}));
  EXPECT_TRUE(contains(
      converted("digraph { a [label=3]; b [label=\"4\"]; a -> b [label=1] }\nstrict digraph { a [size=7] }"),
      {"{name: \"0/b\", wcet: 4}", "{name: \"1/a\", wcet: 7}", "time: 1}"}));
  EXPECT_FALSE(info(parse_model("digraph { a [label=start]; a -> {b c} }")).total_work);
}

TEST(Dot, NamesTheLineOfAFaultAndRecovers) {
  EXPECT_TRUE(refuses_model("digraph {\na -> b\nc -> ;\n}", {"line 3", "DOT"}));
  EXPECT_TRUE(refuses_model("digraph {\na [label=\"x]\n}", {"DOT"}));
  EXPECT_TRUE(refuses_model("digraph {\na -> b\na -> b\n}", {"line 3", "twice"}));
  EXPECT_TRUE(refuses_model("digraph {\n\na [size=-2]\n}", {"line 3", "'a'", "negative"}));
  EXPECT_TRUE(refuses_model("graph { a -- b }", {"undirected"}));
  EXPECT_TRUE(refuses_model("digraph " + std::string(100, '{'), {"64 levels"}));
  std::string group = "{";
  for (int i = 0; i < 4000; ++i) group += " n" + std::to_string(i);
  EXPECT_TRUE(refuses_model("digraph { " + group + "} -> " + group + "} }", {"10000000 edges"}));
}

}  // namespace
}  // namespace ninefold::testing
