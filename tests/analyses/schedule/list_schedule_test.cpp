#include "host/analyses/schedule/list_schedule.hpp"

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

TEST(ListSchedule, FillsGapsOnProcessorsAndLinks) {
  using namespace analyses::schedule;
  // The long chain is placed first, and leaves the link and B idle until 10.
  const Model model = parse_model(R"(
processors: [{name: A, failure_rate: 0}, {name: B, failure_rate: 0}, {name: C, failure_rate: 0}]
links: [{name: bus, connects: [A, B, C], failure_rate: 0}]
tasks:
  - {name: a, wcet: {A: 10}}
  - {name: b, wcet: {B: 10}}
  - {name: x, wcet: {C: 1}}
  - {name: y, wcet: {B: 1}}
edges: [{from: a, to: b, time: 2}, {from: x, to: y, time: 2}])");
  const Graph graph(model);
  EXPECT_EQ(list_schedule(pack(model, graph, 1, Preference::speed), graph, ListStyle{}, nullptr, {}).makespan,
            22);
}

TEST(ListSchedule, PassesInBothDirectionsAreValidAndNoLongerWhenLaidOut) {
  using namespace analyses::schedule;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = wild_model(seed, 30, 2 + seed % 6);
    const Graph graph(model);
    const Packed packed = pack(model, graph, 3, Preference::speed);
    const ListStyle style{1 + seed % packed.problem.max_replicas, 1, 0.5, 1, 0.2};
    const ListSchedule there = list_schedule(packed, graph, style, nullptr, {});
    const ListSchedule back = list_schedule(packed, graph, style, &there, {});
    for (const ListSchedule& made :
         {there, back, justified(packed, graph, there, {}), justified(packed, graph, back, {})}) {
      const Schedule laid = lay_out(packed.problem, timetable_of(graph, packed.problem, made, {}), {});
      const ScheduleCheck checked = check(model, laid);
      ASSERT_TRUE(none(checked.violations));
      EXPECT_LE(checked.figures.value().makespan.value(), made.makespan * (1 + 1e-12));
      const Schedule again = lay_out(packed.problem, timetable_of(graph, packed.problem, laid, {}), {});
      EXPECT_EQ(check(model, again).figures.value().makespan, checked.figures.value().makespan);
    }
  }
}

}  // namespace
}  // namespace ninefold::testing
