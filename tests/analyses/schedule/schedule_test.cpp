// What holds for both methods.
#include <cmath>

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

class BothMethods : public ::testing::TestWithParam<ScheduleMethod> {
 protected:
  static ScheduleResult run(const std::string& text, double goal, int max_replicas = 4) {
    return schedule(
        parse_model(text),
        {.max_failure_rate = goal, .max_replicas = max_replicas, .method = GetParam(), .effort = 0.2});
  }
};

const std::string two_processors =
    "time_unit: ms\nprocessors: [{name: A, failure_rate: 1e-5}, {name: B, failure_rate: 1e-5}]\n";
const std::string linked = two_processors + "links: {topology: bus, failure_rate: 1e-4}\n";

TEST_P(BothMethods, OneTaskOnTwoProcessors) {
  const ScheduleResult result = run(two_processors + "tasks: [{name: x, wcet: 5}]", 1e-9);
  EXPECT_TRUE(close_to(result.figures.failure_rate.value(), 2.49987500677e-10, 1e-11));
}

TEST_P(BothMethods, TinyProbabilitiesKeepTheirDigits) {
  const auto probability = [](const std::string& rate, const std::string& unit) {
    return run("time_unit: " + unit + "\nprocessors: [{name: A, failure_rate: " + rate +
                   "}]\ntasks: [{name: x, wcet: 1 ms}]",
               1)
        .figures.failure_probability.value();
  };
  EXPECT_TRUE(close_to(probability("1e-9/h", "ms"), 1e-9 / 3.6e6, 1e-14));
  EXPECT_EQ(probability("1 FIT", "ms"), probability("1e-9/h", "ms"));
  EXPECT_TRUE(close_to(probability("1 FIT", "s"), probability("1 FIT", "ms"), 1e-15));
  EXPECT_EQ(probability("1e-17", "ms"), 1e-17);
  EXPECT_EQ(probability("1e-300", "ms"), 1e-300);
  EXPECT_EQ(probability("0", "ms"), 0);
}

TEST_P(BothMethods, AGoalEqualToTheProcessorsRateIsMet) {
  const ScheduleResult result = run(
      two_processors + "tasks: [{name: x, wcet: 0.7}, {name: y, wcet: 3.3}, {name: z, wcet: 11}]", 1e-5, 1);
  EXPECT_EQ(result.figures.failure_rate, Rate(1e-5));
}

TEST_P(BothMethods, ZeroWcetsKeepTheirOrder) {
  const std::string edges = "edges: [{from: a, to: b}, {from: b, to: c}]\n";
  const ScheduleResult result =
      run(linked + edges + "tasks: [{name: c, wcet: 5}, {name: b, wcet: 0}, {name: a, wcet: 0}]", 1);
  EXPECT_EQ(result.figures.makespan, Time(5));
  EXPECT_EQ(result.schedule.replicas.front().task, 2);
  const ScheduleResult empty =
      run(linked + edges + "tasks: [{name: c, wcet: 0}, {name: b, wcet: 0}, {name: a, wcet: 0}]", 0);
  EXPECT_TRUE(empty.feasible);
  EXPECT_EQ(empty.figures.failure_rate, Rate(0));
}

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

TEST_P(BothMethods, ATaskStaysOutOfAGapThatIsTooShort) {
  // B is idle from 0 to 4, while b waits for a.
  const ScheduleResult result = run(linked + R"(
tasks: [{name: a, wcet: {A: 4}}, {name: b, wcet: {B: 20}}, {name: c, wcet: {B: 5}}]
edges: [{from: a, to: b}])",
                                    1);
  EXPECT_EQ(result.figures.makespan, Time(GetParam() == ScheduleMethod::search ? 25 : 29));
}

TEST_P(BothMethods, AnUnreachableGoalNamesTheBestRateAndTheTask) {
  const ScheduleResult result =
      run(two_processors + "tasks: [{name: x, wcet: 1}, {name: y, wcet: 5}]", 1e-30);
  EXPECT_FALSE(result.feasible);
  EXPECT_EQ(result.shortfall.value().limiting_task, 1);
  EXPECT_TRUE(close_to(result.shortfall.value().best_reached.value(), 26e-10 / 12, 1e-4));
}

TEST_P(BothMethods, EverySchedulePassesAfterSavingAndMeetsItsGoal) {
  Scratch scratch;
  int feasible = 0;
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Model model = wild_model(seed, dice.between(1, 20), dice.between(1, 7), seed % 5 == 0);
    ParetoOptions options{.goal_kind = static_cast<GoalKind>(seed % 2),
                          .max_replicas = dice.between(1, 5),
                          .method = GetParam(),
                          .effort = 0.001};
    for (int i = 0; i < 3; ++i) options.goals.push_back(dice.power_of_ten(-9, -0.5));
    const ParetoResult curve = pareto(model, options);
    const ParetoResult saved =
        read_pareto(scratch.write("curve.json", render(model, curve, OutputFormat::json)), model);
    EXPECT_EQ(render(model, saved, OutputFormat::json), render(model, curve, OutputFormat::json));
    for (const ParetoRun& each : saved.runs) {
      if (!each.feasible) continue;
      ++feasible;
      EXPECT_TRUE(none(check(model, each).violations));
      EXPECT_LE(seed % 2 == 0 ? each.figures.failure_rate.value() : each.figures.failure_probability.value(),
                each.goal);
    }
  }
  EXPECT_GT(feasible, 120);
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

TEST_P(BothMethods, GivesTheSameBytesOnEveryBackEndAndThreadCount) {
  Model same_tasks = parse_model(linked + "tasks: [{name: t, wcet: 1}]");
  for (int i = 0; i < 7; ++i) same_tasks.tasks.push_back({"t" + std::to_string(i), 1});
  for (const Model& model : {same_tasks, wild_model(11, 15, 5)}) {
    const auto bytes = [&](const Executor& executor) {
      return render(model, pareto(model, {.method = GetParam(), .effort = 0.003}, executor),
                    OutputFormat::json);
    };
    const std::string expected = bytes(Executor::reference());
    for (const int threads : {1, 2, 8}) EXPECT_EQ(bytes(Executor::cpu(threads)), expected);
  }
}

TEST_P(BothMethods, AStoppedRunStillGivesAValidSchedule) {
  const Model model = paper_model(2, 30, {1e-4, 1e-4, 1e-5, 1e-5}, 1e-4);
  const std::atomic<bool> interrupt = true;
  for (const RunControl& control :
       {RunControl{.time_limit_seconds = 0}, RunControl{.interrupt = &interrupt}}) {
    const ScheduleResult result =
        schedule(model, {.max_failure_rate = 1e-6, .method = GetParam(), .effort = 1e6, .control = control});
    EXPECT_FALSE(result.complete);
    EXPECT_TRUE(none(check(model, result).violations));
  }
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

INSTANTIATE_TEST_SUITE_P(Schedule, BothMethods,
                         ::testing::Values(ScheduleMethod::bsh, ScheduleMethod::search),
                         [](const auto& method) {
                           return method.param == ScheduleMethod::bsh ? "bsh" : "search";
                         });

TEST(ScheduleOptions, AreRefusedIfTheyMakeNoSense) {
  const Model model = read_model(example("two-tasks.yaml"));
  const auto with = [&](const ScheduleOptions& options) {
    return [&model, options] { schedule(model, options); };
  };
  EXPECT_TRUE(refuses(with({}), {"--max-failure-rate"}));
  EXPECT_TRUE(refuses(with({.max_failure_rate = 1, .max_failure_probability = 1}), {"exclude"}));
  EXPECT_TRUE(refuses(with({.max_failure_rate = -1}), {"negative"}));
  EXPECT_TRUE(refuses(with({.max_failure_rate = NAN}), {"finite"}));
  EXPECT_TRUE(refuses(with({.max_failure_probability = 1.2}), {"0 to 1"}));
  EXPECT_TRUE(refuses(with({.deadline = -1}), {"deadline"}));
  EXPECT_TRUE(refuses(with({.max_failure_rate = 1, .max_replicas = 9}), {"8 replicas"}));
  EXPECT_TRUE(refuses(with({.max_failure_rate = 1, .effort = 0}), {"effort"}));
  EXPECT_TRUE(schedule(model, {.max_failure_probability = 1}).feasible);
  EXPECT_FALSE(schedule(model, {.max_failure_probability = 0}).feasible);
}

}  // namespace
}  // namespace ninefold::testing
