#include "tests/analyses/schedule/both_methods.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

TEST_P(BothMethods, AGoalEqualToTheProcessorsRateIsMet) {
  const ScheduleResult result = run(
      two_processors + "tasks: [{name: x, wcet: 0.7}, {name: y, wcet: 3.3}, {name: z, wcet: 11}]", 1e-5, 1);
  EXPECT_EQ(result.figures.failure_rate, Rate(1e-5));
}

TEST_P(BothMethods, AnUnreachableGoalNamesTheBestRateAndTheTask) {
  const ScheduleResult result =
      run(two_processors + "tasks: [{name: x, wcet: 1}, {name: y, wcet: 5}]", 1e-30);
  EXPECT_FALSE(result.feasible);
  EXPECT_EQ(result.shortfall.value().limiting_task, 1);
  EXPECT_TRUE(close_to(result.shortfall.value().best_reached.value(), 26e-10 / 12, 1e-4));
}

TEST_P(BothMethods, DefaultGoalsSpanWhatThePlatformCanReach) {
  const Model model = paper_model(1, 12, {1e-4, 1e-4, 1e-5}, 1e-4);
  const ParetoResult curve = pareto(model, {.method = GetParam(), .effort = 0.01});
  ASSERT_GE(curve.runs.size(), 5);
  for (const ParetoRun& each : curve.runs) EXPECT_TRUE(each.feasible);
  EXPECT_LT(curve.runs.front().figures.mean_replicas, 1.7);
  EXPECT_GT(curve.runs.back().figures.mean_replicas, 2.3);
  EXPECT_TRUE(none(check(model, curve).violations));
}

TEST_P(BothMethods, ADeadlineBuysReliability) {
  const Model model = paper_model(3, 15, {1e-4, 1e-4, 1e-5, 1e-5}, 1e-4);
  const auto by = [&](double deadline) {
    return schedule(model, {.deadline = deadline, .method = GetParam(), .effort = 0.01});
  };
  const ScheduleResult tight = by(130);
  const ScheduleResult loose = by(2000);
  EXPECT_TRUE(none(check(model, tight).violations));
  EXPECT_LE(tight.figures.makespan, Time(130));
  EXPECT_LT(loose.figures.failure_probability.value(), 1e-3 * tight.figures.failure_probability.value());
  EXPECT_TRUE(contains(by(5).shortfall.value().reason, {"deadline of 5", "best makespan"}));
}

}  // namespace
}  // namespace ninefold::testing
