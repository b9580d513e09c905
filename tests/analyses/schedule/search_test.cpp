#include <algorithm>
#include <cmath>

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

TEST(SearchMethod, GivesEachTaskItsFastProcessor) {
  const Model model = parse_model(R"(
processors: [{name: A, failure_rate: 1e-5}, {name: B, failure_rate: 1e-5}]
tasks: [{name: x, wcet: {A: 9, B: 1}}, {name: y, wcet: {A: 1, B: 9}}])");
  const ScheduleResult result = schedule(model, {.max_failure_rate = 1});
  EXPECT_EQ(result.figures.makespan, Time(1));
  EXPECT_EQ(result.lower_bound, Time(1));
}

TEST(SearchMethod, PrefersTheLowerProbabilityAtEqualMakespan) {
  const Model model =
      parse_model("tasks: [{name: x, wcet: 5}]", {.processors = 3, .processor_failure_rate = 1e-5});
  EXPECT_EQ(schedule(model, {.max_failure_rate = 1}).figures.mean_replicas, 3);
}

TEST(SearchMethod, IsNeverWorseThanBshAndNeverLongerForALooserGoal) {
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = wild_model(seed, 14, 4, seed % 6 == 0);
    ParetoOptions options{.goals = {1e-2, 1e-4, 3e-5, 1e-6, 1e-8, 1e-10}, .effort = 0.002};
    const ParetoResult ours = pareto(model, options);
    options.method = ScheduleMethod::bsh;
    const ParetoResult papers = pareto(model, options);
    const auto length = [](const ParetoRun& run) {
      return run.feasible ? run.figures.makespan.value() : INFINITY;
    };
    for (std::size_t i = 0; i < options.goals.size(); ++i) {
      EXPECT_LE(length(ours.runs[i]), length(papers.runs[i]));
      EXPECT_LE(length(ours.runs[i == 0 ? 0 : i - 1]), length(ours.runs[i]));
      // BSH's bound knows nothing of the search's schedule, which must still respect it.
      EXPECT_LE(papers.runs[i].lower_bound.value(), length(ours.runs[i]));
    }
  }
}

TEST(SearchMethod, MeetsAGoalOnWhichBshGivesUp) {
  const Model model = paper_model(4, 12, {1e-5, 1e-5, 1e-5}, 1e-3);
  ScheduleOptions options{
      .max_failure_rate = 1e-7, .max_replicas = 2, .method = ScheduleMethod::bsh, .effort = 0.05};
  ASSERT_FALSE(schedule(model, options).feasible);
  options.method = ScheduleMethod::search;
  EXPECT_TRUE(schedule(model, options).feasible);
}

TEST(SearchMethod, ReportsRisingProgress) {
  std::vector<double> shares;
  schedule(wild_model(1, 10, 3), {.max_failure_rate = 1e-3,
                                  .effort = 0.02,
                                  .control = {.progress = [&](double share) { shares.push_back(share); }}});
  ASSERT_FALSE(shares.empty());
  EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end()));
  EXPECT_NEAR(shares.back(), 1, 0.05);
}

TEST(SearchMethod, HalvesBshOnAFreshHundredTasksEvenAtLowEffort) {
  const Model model = paper_model(9, 100, {1e-4, 1e-4, 1e-4, 1e-4, 1e-4, 1e-5, 1e-5, 1e-5, 1e-5, 1e-5}, 5e-4);
  ScheduleOptions options{.max_failure_rate = 1e-5, .effort = 0.05};
  const double ours = schedule(model, options).figures.makespan.value();
  options.method = ScheduleMethod::bsh;
  EXPECT_LT(ours, 0.5 * schedule(model, options).figures.makespan.value());
}

TEST(SearchMethod, ReplicatesOnlyAPartOfALargeModel) {
  const Model model = generate({.tasks = 2500,
                                .processors = 4,
                                .shape = GraphShape::layered,
                                .processor_failure_rate = 1e-6,
                                .link_failure_rate = 1e-5});
  const ScheduleResult result = schedule(model, {.max_failure_rate = 3e-7, .effort = 0.1});
  ASSERT_TRUE(result.feasible);
  EXPECT_LT(result.figures.mean_replicas, 1.6);
}

TEST(SearchMethod, WindowsKeepEveryKindOfModelValid) {
  for (int seed = 0; seed < 10; ++seed) {
    const Model model = wild_model(seed, 800, 2 + seed % 6);
    const ScheduleResult result =
        schedule(model, {.max_failure_rate = seed % 2 == 0 ? 1e-5 : 1, .effort = 0.01});
    EXPECT_TRUE(!result.feasible || check(model, result).valid()) << seed;
  }
}

}  // namespace
}  // namespace ninefold::testing
