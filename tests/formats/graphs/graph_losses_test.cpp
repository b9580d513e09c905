// What a graph states is read, refused, or named as ignored.
#include "tests/formats/reading.hpp"

namespace ninefold::testing {
namespace {

std::string with_graph_members(const std::string& members) {
  return R"({"graph": {)" + members + R"(}, "nodes": [{"id": "a", "wcet": 3, "period": 10}], "links": []})";
}

std::string labelled(const std::string& label) { return "digraph { a [label=\"" + label + "\"] }"; }

TEST(WholeGraph, LendsJitterBlockingAndItsUnit) {
  EXPECT_TRUE(contains(Reading("digraph { jitter=8; blocking=9; a [wcet=3, period=10] }").yaml,
                       {"jitter: 8", "blocking: 9"}));
  EXPECT_TRUE(contains(Reading(with_graph_members(R"("unit": "us")")).yaml, {"time_unit: us"}));
  EXPECT_TRUE(contains(Reading(R"(graph [ jitter 8 unit "us" node [ id 0 wcet 3 ] ])").yaml,
                       {"time_unit: us", "jitter: 8"}));
  EXPECT_TRUE(contains(
      Reading(R"(<graphml><data key="deadline">2</data><graph><node id="a" wcet="3"/></graph></graphml>)")
          .yaml,
      {"deadline: 2"}));
  EXPECT_TRUE(contains(Reading("digraph { label=\"T=9\"; a [wcet=3] }").yaml, {"period: 9"}));
  EXPECT_TRUE(
      contains(Reading("digraph { time_unit=us; a [wcet=3] }\ndigraph { time_unit=ms; b [wcet=3] }").yaml,
               {"{name: b, wcet: 3000}"}));
}

TEST(WholeGraph, NamesWhatItDoesNotRead) {
  EXPECT_EQ(
      Reading(with_graph_members(
                  R"("overhead": 20, "max_latency": 2, "timing": {"deadline": 2}, "unit": "kB", "node": {})"))
          .unread(),
      "max_latency overhead timing unit ");
  EXPECT_EQ(
      Reading("digraph { period=100; subgraph s { subgraph t { period=4; zone=2; b [wcet=3] } } }").unread(),
      "!period of a subgraph zone of a subgraph ");
  EXPECT_EQ(Reading("digraph { period=9; splines=true; subgraph cluster_a { label=\"Stage 1\"; style=filled; "
                    "rankdir=LR; { rank=same; b [wcet=3] } } }")
                .unread(),
            "");
}

TEST(Captions, FillWhatAttributesLeaveOpen) {
  EXPECT_TRUE(contains(Reading("digraph { a [wcet=5, period=20, label=\"D=4\"] }").yaml, {"deadline: 4"}));
  EXPECT_TRUE(contains(Reading("digraph { a [wcet=5, xlabel=\"deadline 4\"] }").yaml, {"deadline: 4"}));
  for (const char* label : {"D≤4", "D <= 4", "D<4", "f (deadline 4)"})
    EXPECT_TRUE(contains(Reading(labelled(label)).yaml, {"deadline: 4"})) << label;
  EXPECT_EQ(info(parse_model("digraph { a [wcet=5]; end [label=\"7\"]; a -> end }")).total_work, Time(12));
  EXPECT_TRUE(
      contains(Reading("digraph { a -> b [label=\"50\"]; a -> c [comm=60]; a -> d [latency=70] }").yaml,
               {"to: b, time: 50}", "to: c, time: 60}", "to: d, time: 70}"}));
  for (const char* label : {"C=2, T=5, B=4", "f (C=2 T=5 blocking=4)", "{C: 2|T: 5|blocking time: 4}"}) {
    EXPECT_TRUE(contains(Reading(labelled(label)).yaml, {"wcet: 2", "period: 5", "blocking: 4"})) << label;
    EXPECT_EQ(Reading(labelled(label)).unread(), "") << label;
  }
  for (const char* label : {"C=3 [ms], T=1000 [us]", "C (ms) = 3\\nT[us]=1000"})
    EXPECT_TRUE(contains(Reading(labelled(label)).yaml, {"time_unit: ms", "wcet: 3, period: 1}"})) << label;
  const Reading html(
      R"(digraph { a [label=<<table border="0"><tr><td>C=<b>2</b></td><td>f</td></tr></table>>] })");
  EXPECT_TRUE(contains(html.yaml, {"wcet: 2}"}));
  EXPECT_EQ(html.unread(), "");
}

TEST(Captions, LoseNothingInSilence) {
  for (const char* label : {"C=1 500", "C=2 x 6", "C=1, D=2,5", "C=5k"})
    EXPECT_TRUE(refuses_model(labelled(label), {"'a'", "in label"})) << label;
  EXPECT_EQ(Reading(labelled("C=2, suspension=9")).unread(), "!suspension in label ");
  EXPECT_EQ(Reading(labelled("t1: f2, D: ~4")).unread(), "D in label ");
  EXPECT_EQ(Reading("digraph { a [wcet_ms=2, label=\"C (s)=2\"] }").unread(), "C (s) in label ");
  EXPECT_EQ(Reading(labelled("C=2 (per item)")).unread(), "text in label ");
  EXPECT_EQ(Reading("digraph { a [wcet=2, label=\"C=3\"] }").unread(), "C in label ");
  EXPECT_EQ(Reading("digraph { a [wcet=2, label=\"Task 1\\nC=2\"] }").unread(), "");
  EXPECT_EQ(Reading("digraph { a -> b [label=\"50us (CAN)\"] }").unread(), "label ");
  EXPECT_EQ(Reading("digraph { a [wcet=2, label=12]; end [label=13] }").unread(), "label ");
  EXPECT_EQ(Reading("digraph { a -> b [comm=5]; a -> c [weight=9] }").unread(), "weight ");
}

TEST(GraphAttributes, BlockingAndSuspensionAreAsInTables) {
  for (const std::string name : {"blocking", "B"})
    EXPECT_TRUE(contains(Reading("digraph { a [wcet=2, " + name + "=4] }").yaml, {"blocking: 4"}));
  EXPECT_TRUE(contains(Reading("digraph { a [wcet=2, r=1, g=2, b=4] }").yaml, {"{name: a, wcet: 2}"}));
  const std::string suspends = "digraph { a [wcet=2, period=9, label=\"suspension=4\"] }";
  EXPECT_TRUE(refuses([&] { periodic(parse_model(suspends)); }, {"attribute 'suspension in label'"}));
  EXPECT_TRUE(periodic(parse_model(suspends, {.columns = {{"ignore", "suspension in label"}}})).schedulable);
}

}  // namespace
}  // namespace ninefold::testing
