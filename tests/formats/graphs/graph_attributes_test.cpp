#include <fmt/format.h>

#include "tests/formats/reading.hpp"

namespace ninefold::testing {
namespace {

/// The edge a -> b in each of the four formats, with one attribute on each node and one on the edge.
std::vector<std::string> in_each_graph_format(const std::string& of_node, const std::string& of_edge) {
  std::vector<std::string> texts;
  for (
      const char* form :
      {"digraph {{ a [{0}=2]; b [{0}=3]; a -> b [{1}=5] }}",
       R"({{"nodes": [{{"id": "a", "{0}": 2}}, {{"id": "b", "{0}": 3}}], "edges": [{{"source": "a", "target": "b", "{1}": 5}}]}})",
       R"(graph [ directed 1 node [ id 0 label "a" {0} 2 ] node [ id 1 label "b" {0} 3 ] edge [ source 0 target 1 {1} 5 ] ])",
       R"(<graphml><key id="n" for="node" attr.name="{0}"/><key id="e" for="edge" attr.name="{1}"/><graph edgedefault="directed">
<node id="a"><data key="n">2</data></node><node id="b"><data key="n">3</data></node>
<edge source="a" target="b"><data key="e">5</data></edge></graph></graphml>)"})
    texts.push_back(fmt::format(fmt::runtime(form), of_node, of_edge));
  return texts;
}

TEST(GraphAttributes, MeanTheSameInEveryFormat) {
  const std::string expected =
      Reading("tasks: [{name: a, wcet: 2}, {name: b, wcet: 3}]\nedges: [{from: a, to: b, time: 5}]").yaml;
  const std::vector<std::pair<std::string, std::string>> names{
      {"exec", "comm"},     {"exec_time", "delay"},
      {"C", "latency"},     {"time", "communication_time"},
      {"Weight", "weight"}, {"executionTime", "commCost"},
      {"capacity", "cost"}};
  for (const auto& [of_node, of_edge] : names) {
    for (const std::string& text : in_each_graph_format(of_node, of_edge)) {
      const Reading reading(text);
      EXPECT_EQ(reading.yaml, expected) << text;
      EXPECT_TRUE(
          contains(reading.warnings, {"'" + of_node + "' as wcet", "'" + of_edge + "' as edge time"}));
    }
  }
  for (const std::string& text : in_each_graph_format("wcet", "time")) EXPECT_EQ(Reading(text).warnings, "");
  for (const std::string& text : in_each_graph_format("effort", "lag")) {
    EXPECT_EQ(Reading(text).unread(), "effort lag ");
    const Reading flagged(text, {.columns = {{"wcet", "effort"}, {"edges.time", "lag"}}});
    EXPECT_EQ(flagged.yaml, expected);
    EXPECT_EQ(flagged.unread(), "");
  }
  for (const std::string& text : in_each_graph_format("wcet_ms", "delay_us"))
    EXPECT_TRUE(contains(Reading(text).yaml, {"time_unit: ms", "wcet: 2}", "time: 0.005}"}));
}

TEST(GraphAttributes, EdgeTimesCountInTheMakespan) {
  const Model model =
      read_model(fault_file("edge-cost.dot"),
                 {.processors = 2, .processor_failure_rate = 1e-6, .link_failure_rate = 1e-6});
  EXPECT_EQ(schedule(model, {.max_failure_rate = 1, .effort = 0.01}).figures.makespan, Time(21));
}

TEST(GraphAttributes, ATimeGoesBeforeAHintForTheLayout) {
  const Reading reading(
      "digraph { rankdir=LR; size=\"7,7\"; a [time=2, weight=9, shape=box, pos=\"1,2\"]; b [time=3]; a -> b "
      "[weight=100, time=5, color=red] }");
  EXPECT_TRUE(contains(reading.yaml, {"{name: a, wcet: 2}", "time: 5}"}));
  EXPECT_EQ(reading.unread(), "");
  EXPECT_TRUE(contains(Reading("digraph { a [weight=9, Weight=2] }").yaml, {"wcet: 2}"}));
  // An edge cannot have both, and what is left out is named.
  EXPECT_EQ(Reading("digraph { a -> b [latency=1, size=8] }").unread(), "size ");
  EXPECT_EQ(Reading("digraph { a [wcet=1, cost=4, core=2, suspension=3] }").unread(),
            "core cost !suspension ");
}

TEST(GraphAttributes, ALabelCountsOnlyIfItIsAFigure) {
  EXPECT_EQ(info(read_model(fault_file("label-is-id.dot"))).total_work, Time(120));
  for (const char* text :
       {"digraph { 0 [label=0]; 1 [label=1] }", "digraph { n0 [label=1]; n1 [label=2]; n2 [label=3] }",
        "digraph { t7 [label=7] }"})
    EXPECT_FALSE(info(parse_model(text)).total_work) << text;
  EXPECT_EQ(info(parse_model("digraph { 4 [label=4]; 5 [label=9] }")).total_work, Time(13));
  EXPECT_TRUE(contains(Reading(R"(digraph { i [label="D=8 T=9"]; a [label="filter\nC: 5"] })").yaml,
                       {"tasks:\n  - {name: a, wcet: 5, period: 9, deadline: 8}\n"}));
  const std::string repeated = "digraph { a [C=2]; b [C=3]; c [C=4]; a -> b [label=2]; b -> c [label=3] }";
  EXPECT_TRUE(contains(Reading(repeated).yaml, {"{from: a, to: b}"}));
  EXPECT_TRUE(contains(Reading(repeated).warnings, {"repeats"}));
  EXPECT_TRUE(contains(Reading(repeated, {.columns = {{"time", "label"}}}).yaml, {"to: b, time: 2}"}));
}

TEST(GraphAttributes, AGraphLendsItsPeriod) {
  EXPECT_TRUE(contains(Reading("digraph { T=50; W=3; a [C=1]; i [C=2, period=20] }").yaml,
                       {"{name: a, wcet: 1, period: 50}", "{name: i, wcet: 2, period: 20}"}));
  EXPECT_TRUE(contains(Reading("digraph { T=-1; a [C=1] }").yaml, {"{name: a, wcet: 1}"}));
}

TEST(DotNames, KeepAPerCentSignAndTheirLines) {
  const Model model = parse_model(R"(digraph { "%load" [C=1]; "%3" [C=2]; "%load" -> "%3" })");
  EXPECT_EQ(model.tasks[0].name + model.tasks[1].name, "%load%3");
  EXPECT_EQ(model.edges.size(), 1);
  EXPECT_TRUE(refuses([] { read_model(fault_file("repeated-edge.dot")); }, {"dot:3", "first on line 2"}));
}

}  // namespace
}  // namespace ninefold::testing
