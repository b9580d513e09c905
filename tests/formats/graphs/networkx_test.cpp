#include "tests/formats/reading.hpp"

namespace ninefold::testing {
namespace {

TEST(Networkx, EachFormGivesTheSameModel) {
  const std::string expected =
      Reading(
          "tasks: [{name: 0, wcet: 30, period: 500}, {name: 1, wcet: 40}, {name: 2, wcet: 50}]\nedges: "
          "[{from: 0, to: 1, time: 5}, {from: 1, to: 2, time: 6}]")
          .yaml;
  const std::vector<std::pair<std::string, std::string>> forms{
      {"json", "node-link"}, {"yaml", "node-link"}, {"gml", "gml"}, {"graphml", "graphml"}};
  for (const auto& [extension, format] : forms) {
    const std::string text = file_text(fault_file("node-link." + extension));
    EXPECT_EQ(Reading(text).yaml, expected) << extension;
    EXPECT_EQ(Reading(text, {.format = format}).yaml, expected) << extension;
  }
  const std::string json = file_text(fault_file("node-link.json"));
  EXPECT_EQ(Reading(replaced(json, "links", "edges")).yaml, expected);
  std::string twice = "\"";
  for (const char c : json) twice += c == '"' ? "\\\"" : std::string(1, c);
  EXPECT_EQ(Reading(twice + "\"").yaml, expected);
}

TEST(NodeLink, TakesTuplesAndPlacesAsNames) {
  EXPECT_TRUE(contains(
      Reading(R"({"nodes": [{"id": [0, 1]}, {"id": 2}], "links": [{"source": [0, 1], "target": 2}]})").yaml,
      {"{from: \"(0, 1)\", to: \"2\"}"}));
  EXPECT_TRUE(contains(
      Reading(R"({"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]})").yaml,
      {"{from: b, to: a}"}));
}

TEST(NodeLink, NamesTheLineOfAFault) {
  const std::string text = file_text(fault_file("node-link.yaml"));
  EXPECT_TRUE(refuses_model(replaced(text, "directed: true", "directed: false"), {"line 1", "undirected"}));
  EXPECT_TRUE(refuses_model(replaced(text, "target: 2", "target: 3"), {"line 9", "no node '3'"}));
  EXPECT_TRUE(
      refuses_model(replaced(text, "time: 40", "time: [4, 5]"), {"'1'", "execution_time", "single value"}));
  EXPECT_TRUE(refuses_model(replaced(text, "time: 40", "time: -4"), {"'1'", "negative"}));
}

TEST(Gml, ReadsWhatOtherToolsAdd) {
  const Reading reading(R"(Creator "a tool" # and a comment
graph
[ directed 1 T -1 U 0.5
  edge [ source 7 target 8 datasize 16 graphics [ Line [ point [ x 1.0 ] ] ] ]
  node [ id 7 label "&#233; &amp; [x]" C 3.5E-07 rank 0 ] node [ id 8 label "b" C 4 pos 1 pos 2 ] ])");
  EXPECT_EQ(reading.model.tasks[0].name, "é & [x]");
  EXPECT_EQ(reading.model.tasks[0].wcet.everywhere(), Time(3.5e-7));
  EXPECT_EQ(reading.model.edges.at(0).data, 16);
  EXPECT_EQ(reading.unread(), "");
}

TEST(Gml, NamesTheLineOfAFault) {
  const std::string text = file_text(fault_file("node-link.gml"));
  EXPECT_TRUE(refuses_model(replaced(text, "directed 1", ""), {"undirected"}));
  EXPECT_TRUE(refuses_model(replaced(text, "id 1", "id 0"), {"line 9", "first on line 3"}));
  EXPECT_TRUE(refuses_model(replaced(text, "target 2", "target 5"), {"line 24", "'5'"}));
  EXPECT_TRUE(refuses_model(replaced(text, "period 500", "period"), {"line 7", "no value"}));
  EXPECT_TRUE(refuses_model(text.substr(0, text.rfind(']')), {"line 1", "cut short"}));
  std::string deep = "graph [";
  for (int i = 0; i < 100; ++i) deep += " a [";
  EXPECT_TRUE(refuses_model(deep, {"64 levels"}));
}

TEST(Graphml, AppliesDefaultsAndRefusesWhatIsNoTaskGraph) {
  const std::string text =
      R"(<graphml><key id="w" for="node" attr.name="wcet"><default>7</default></key><graph edgedefault="directed">
<node id="a"/><node id="b"><data key="w">1</data></node>
<edge source="a" target="b"/></graph></graphml>)";
  EXPECT_EQ(info(parse_model(text)).total_work, Time(8));
  EXPECT_TRUE(refuses_model(replaced(text, "\"directed\"", "\"undirected\""), {"line 3", "undirected"}));
  EXPECT_TRUE(refuses_model(replaced(text, "target=\"b\"", "target=\"c\""), {"line 3", "no node 'c'"}));
  EXPECT_TRUE(refuses_model(replaced(text, "</node>", "<graph/></node>"), {"line 2", "within"}));
}

}  // namespace
}  // namespace ninefold::testing
