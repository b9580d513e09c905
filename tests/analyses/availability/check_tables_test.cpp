#include "tests/analyses/availability/drone.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST_F(Drone, RefusesEachBrokenRuleOfATable) {
  EXPECT_TRUE(
      refused_with("start: 9, end: 11", "start: 9, end: 10", {"line 33", "'Rec' gets 1", "budget is 2"}));
  EXPECT_TRUE(refused_with("start: 9, end: 11", "start: 14, end: 16", {"line 33", "after the hyperperiod"}));
  EXPECT_TRUE(refused_with("name: Rec,", "name: Rec, deadline: 10,", {"deadline at 10"}));
  EXPECT_TRUE(refused_with("core1, start: 9", "core0, start: 9", {"overlap on 'core0'"}));
  EXPECT_TRUE(refused_with("start: 6, end: 8", "start: 11, end: 13", {"'Rec' starts at 9", "predecessor"}));
  EXPECT_TRUE(refused_with("{task: Stab, processor: core0, start: 10, end: 15}",
                           "{task: Log, processor: core1, start: 0, end: 2}", {"is LO", "no window"}));
  EXPECT_TRUE(refuses(
      [] {
        availability(parse_model(R"(
period: 9
processors: [{name: c}]
tasks: [{name: h, wcet: 2, wcet_hi: 3}]
tables: {LO: [{task: h, processor: c, start: 5, end: 7}], HI: [{task: h, processor: c, start: 4, end: 7}]})"));
      },
      {"mode switch at 5 is not safe"}));
}

}  // namespace
}  // namespace ninefold::testing
