#include "tests/analyses/schedule/both_methods.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST_P(BothMethods, SeparateChainsShareUnlinkedProcessors) {
  const ScheduleResult result = run(two_processors + R"(
tasks: [{name: a, wcet: 1}, {name: b, wcet: 2}, {name: c, wcet: 2}, {name: d, wcet: 2}, {name: lone, wcet: 1}]
edges: [{from: a, to: b, time: 1}, {from: c, to: d, time: 1}])",
                                    1, 1);
  EXPECT_EQ(result.schedule.replicas.size(), 5);
  EXPECT_TRUE(result.schedule.transfers.empty());
  EXPECT_LE(result.figures.makespan, Time(5));
}

TEST_P(BothMethods, NoPathIsAClearInfeasible) {
  const ScheduleResult result = run(
      two_processors + "tasks: [{name: a, wcet: {A: 1}}, {name: b, wcet: {B: 1}}]\nedges: [{from: a, to: b}]",
      1);
  EXPECT_FALSE(result.feasible);
  EXPECT_TRUE(contains(result.shortfall.value().reason, {"infeasible", "path"}));
}

TEST_P(BothMethods, TakesTheReliableIslandOrRouteWhenTheGoalNeedsIt) {
  const std::string processors =
      "processors: [{name: A, failure_rate: 1e-3, speed: 2}, {name: B, failure_rate: 1e-7}]\n";
  EXPECT_TRUE(
      run(processors + "tasks: [{name: a, wcet: 1}, {name: b, wcet: 1}]\nedges: [{from: a, to: b}]", 1e-6)
          .feasible);
  EXPECT_TRUE(run(two_processors + R"(
links: [{name: fast, connects: [A, B], failure_rate: 1, bandwidth: 9}, {name: safe, connects: [A, B], failure_rate: 1e-5}]
tasks: [{name: a, wcet: {A: 1}}, {name: b, wcet: {B: 1}}]
edges: [{from: a, to: b, data: 2}])",
                  2e-5)
                  .feasible);
}

TEST_P(BothMethods, RelaysOverSeveralHopsAndWaitsForTheLink) {
  const ScheduleResult result = run(R"(
processors: [{name: A, failure_rate: 0}, {name: B, failure_rate: 0}, {name: C, failure_rate: 0}]
links: [{connects: [A, B], failure_rate: 0}, {connects: [B, C], failure_rate: 0, bandwidth: 2}]
tasks: [{name: a, wcet: {A: 1}}, {name: b, wcet: {C: 1}}, {name: c, wcet: {C: 1}}]
edges: [{from: a, to: b, data: 4}, {from: a, to: c, data: 4}])",
                                    0);
  EXPECT_EQ(result.figures.makespan, Time(1 + 4 + 4 + 2 + 1));
}

}  // namespace
}  // namespace ninefold::testing
