#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"
#include "tests/support/vehicles.hpp"

namespace ninefold::testing {
namespace {

constexpr double brief = 0.03;

int replicas_of(const ScheduleResult& result, std::size_t task) {
  return static_cast<int>(std::count_if(result.schedule.replicas.begin(), result.schedule.replicas.end(),
                                        [&](const Replica& replica) { return replica.task == task; }));
}

double per_hour(const ScheduleResult& result) { return result.faults.value().per_hour.value().total; }

TEST(TolerantDesign, LeavesNoSinglePointByBruteForce) {
  for (std::uint64_t seed = 1; seed <= 9; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = vehicle(seed, 6 + 2 * static_cast<int>(seed), 4 + static_cast<int>(seed % 5),
                                static_cast<Wiring>(seed % 3));
    const ScheduleResult result = schedule(model, {.effort = brief, .seed = seed, .tolerate = 1});
    ASSERT_TRUE(result.feasible);
    EXPECT_TRUE(tolerates(model, result.schedule, 1));
    EXPECT_TRUE(none(check(model, result).violations));
  }
}

TEST(TolerantDesign, SurvivesTwoFaultsWhereThePlatformAllows) {
  for (const Wiring wiring : {Wiring::two_buses, Wiring::ring, Wiring::complete}) {
    const Model model = vehicle(4, 8, 6, wiring, 3);
    const ScheduleResult result = schedule(model, {.effort = brief, .tolerate = 2});
    ASSERT_TRUE(result.feasible);
    EXPECT_TRUE(tolerates(model, result.schedule, 2));
  }
}

TEST(TolerantDesign, IsNoLongerThanTwoSeparateLanes) {
  const Model model = vehicle(5, 25, 6, Wiring::two_buses);
  double lanes = 0;
  for (const std::size_t first : {0, 3}) {
    Model lane = model;
    lane.processors = {model.processors.begin() + first, model.processors.begin() + first + 3};
    lane.links = {{"bus", {0, 1, 2}, model.links[0].failure_rate, 1, 0, 0}};
    lane.common_causes.clear();
    for (Task& task : lane.tasks) {
      const auto on = [&](std::size_t p) { return Timing::Entry{p, task.wcet.on(first + p).value()}; };
      task.wcet = Timing({on(0), on(1), on(2)});
    }
    lanes = std::max(lanes, schedule(lane, {.max_failure_probability = 1, .max_replicas = 1, .effort = 0.1})
                                .figures.makespan.value());
  }
  EXPECT_LE(schedule(model, {.effort = 0.1, .tolerate = 1}).figures.makespan.value(), lanes);
}

TEST(TolerantDesign, CrossesBetweenLanesWhereNoLaneCanRunAll) {
  // The sensors hang on E0 and E1, the actuators on E2 and E3, and each pair of one of each has its own
  // supply.
  Model model = vehicle(2, 5, 4, Wiring::two_buses, 0);
  model.common_causes = {{"zone", {{PartKind::processor, 0}, {PartKind::processor, 2}}, 0},
                         {"supply", {{PartKind::processor, 0}, {PartKind::processor, 3}}, 0}};
  model.tasks[0].placement = {0, 1};
  model.tasks[4].placement = {2, 3};
  const ScheduleResult result = schedule(model, {.effort = brief, .tolerate = 1});
  ASSERT_TRUE(result.feasible);
  EXPECT_TRUE(tolerates(model, result.schedule, 1));
}

TEST(TolerantDesign, LeavesOutWhatIsNotNeeded) {
  Model model = vehicle(3, 6, 4, Wiring::two_buses);
  model.edges = {{0, 1, 0.0}, {1, 2, 0.0}, {1, 3, 0.0}};
  for (const std::size_t task : {1, 3, 4}) model.tasks[task].safety_related = false;
  const ScheduleResult result = schedule(model, {.effort = 0.2, .tolerate = 1});
  const std::array expected{2, 2, 2, 1, 1, 2};
  for (std::size_t task = 0; task < expected.size(); ++task)
    EXPECT_EQ(replicas_of(result, task), expected.at(task)) << task;
  EXPECT_EQ(schedule(model, {.effort = 0.2, .max_failure_per_hour = 1e-5}).figures.mean_replicas, 1);
}

TEST(TolerantDesign, MeetsEachGoalPerHourByTheFigureOfSafety) {
  const Model model = vehicle(6, 8, 6, Wiring::two_buses, 3);
  const ParetoResult curve = pareto(model, {.goal_kind = GoalKind::failure_per_hour, .effort = brief});
  EXPECT_TRUE(none(check(model, curve).violations));
  EXPECT_GT(curve.runs.front().goal, 1e-7);
  EXPECT_LT(curve.runs.back().goal, 1e-14);
  for (std::size_t i = 0; i < curve.runs.size(); ++i) {
    const ParetoRun& run = curve.runs[i];
    ASSERT_TRUE(run.feasible);
    EXPECT_LE(safety(model, run.schedule).per_hour.value().total, run.goal.value());
    EXPECT_GE(run.figures.makespan, curve.runs[i > 0 ? i - 1 : 0].figures.makespan);
  }
}

TEST(TolerantDesign, SpendsADeadlineOnFewerFailuresPerHour) {
  const Model model = vehicle(7, 8, 6, Wiring::complete, 3);
  const ScheduleResult shortest = schedule(model, {.effort = brief, .tolerate = 1});
  const Time deadline = 2 * shortest.figures.makespan.value();
  const ScheduleResult safest = schedule(model, {.deadline = deadline, .effort = brief, .tolerate = 1});
  ASSERT_TRUE(safest.feasible);
  EXPECT_LE(safest.figures.makespan, deadline);
  EXPECT_LT(per_hour(safest), per_hour(shortest) / 1000);
}

TEST(TolerantDesign, IsTheSameOnEveryBackEndAndThreadCount) {
  const Model model = vehicle(8, 14, 5, Wiring::ring);
  const auto on = [&](const Executor& executor) {
    return render(model,
                  schedule(model, {.effort = brief, .tolerate = 1, .max_failure_per_hour = 1e-8}, executor),
                  OutputFormat::json);
  };
  EXPECT_EQ(on(Executor::cpu(1)), on(Executor::cpu(3)));
  EXPECT_EQ(on(Executor::cpu(1)), on(Executor::reference()));
}

TEST(TolerantDesign, WithoutRoutersIsNoLongerThanARoutedOneStripped) {
  const Model model = paper_model(3, 12, {1e-4, 1e-4, 1e-5, 1e-5}, 1e-4);
  const ScheduleResult direct =
      schedule(model, {.max_failure_probability = 1e-5, .effort = 0.1, .routing = false});
  ASSERT_TRUE(direct.feasible);
  EXPECT_TRUE(none(check(model, direct).violations));
  EXPECT_LT(direct.figures.makespan, direct.routed_makespan.value());
}

TEST(TolerantDesign, ACurveWithoutRoutersReachesWhatRoutersCannot) {
  const Model model = parse_model(
      "processors: [{name: A, failure_rate: 1e-6}, {name: B, failure_rate: 1e-6}]\n"
      "links: []\ntasks: [{name: a, wcet: 1}, {name: b, wcet: 1}]\nedges: [{from: a, to: b}]");
  const ParetoResult curve = pareto(model, {.effort = brief, .routing = false});
  EXPECT_TRUE(none(check(model, curve).violations));
  EXPECT_TRUE(curve.runs.back().feasible);
  EXPECT_LT(curve.runs.back().goal, 1e-11);
}

TEST(TolerantDesign, ACurveKeepsADeadline) {
  const Model model = read_model(example("vehicle.yaml"));
  const ParetoResult curve = pareto(
      model,
      {.goals = {1e-5, 1e-8}, .goal_kind = GoalKind::failure_per_hour, .effort = brief, .deadline = 4.9});
  EXPECT_TRUE(curve.runs[0].feasible);
  EXPECT_TRUE(contains(curve.runs[1].shortfall.value().reason, {"deadline of 4.9"}));
  EXPECT_TRUE(none(check(model, curve).violations));
}

TEST(TolerantDesign, IsSavedAndHeldToItsToleranceAndGoal) {
  const Scratch scratch;
  const std::string saved = scratch.path("design.json");
  ASSERT_EQ(shell("ninefold schedule examples/vehicle.yaml --tolerate 1 --max-failure-per-hour 10FIT "
                  "--effort 0.03 -o " +
                  saved)
                .code,
            0);
  const Model model = read_model(example("vehicle.yaml"));
  ScheduleResult result = read_schedule(saved, model);
  EXPECT_EQ(check(model, result).goal_status, GoalStatus::proven);
  result.tolerate = 2;
  EXPECT_TRUE(breaks_only(check(model, result).violations, "tolerance"));
  result.tolerate = 1;
  result.goal = per_hour(result) * 0.99;
  EXPECT_TRUE(breaks_only(check(model, result).violations, "goal"));
}

TEST(TolerantDesign, WarnsThatUndetectedFaultsAreNotTolerated) {
  const Outcome outcome =
      shell("ninefold schedule examples/vehicle.yaml --tolerate 1 --effort 0.01 --processor-coverage 0.99");
  EXPECT_TRUE(contains(outcome.err, {"coverage of", "silent faults only"}));
}

TEST(TolerantDesign, RefusesOptionsThatDoNotGoTogether) {
  const std::string command = "ninefold schedule examples/vehicle.yaml ";
  EXPECT_TRUE(fails(command + "--tolerate 1 --method bsh", 2, {"bsh", "default search"}));
  EXPECT_TRUE(fails(command + "--max-failure-per-hour 1e-9 --max-failure-rate 1e-9", 2, {"give one"}));
  EXPECT_TRUE(fails(command + "--tolerate 8", 2, {"--tolerate"}));
  EXPECT_TRUE(fails("ninefold schedule examples/brakes.yaml --max-failure-per-hour 10FIT", 2, {"--period"}));
  EXPECT_TRUE(
      fails("ninefold pareto examples/vehicle.yaml --goals 1e-3 --max-failure-per-hour 10FIT", 2, {"above"}));
}

TEST(TolerantDesign, WhatAStopLeavesIsValidAndMarked) {
  const Model model = vehicle(9, 12, 4, Wiring::two_buses);
  const ScheduleResult result = schedule(model, {.control = {.time_limit_seconds = 0}, .tolerate = 1});
  EXPECT_FALSE(result.complete);
  ASSERT_TRUE(result.feasible);
  EXPECT_TRUE(tolerates(model, result.schedule, 1));
}

}  // namespace
}  // namespace ninefold::testing
