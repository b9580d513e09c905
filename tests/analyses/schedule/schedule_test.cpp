// What holds for both methods.
#include <atomic>

#include "tests/analyses/schedule/both_methods.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

const std::string linked = two_processors + "links: {topology: bus, failure_rate: 1e-4}\n";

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

TEST_P(BothMethods, ATaskStaysOutOfAGapThatIsTooShort) {
  // B is idle from 0 to 4, while b waits for a.
  const ScheduleResult result = run(linked + R"(
tasks: [{name: a, wcet: {A: 4}}, {name: b, wcet: {B: 20}}, {name: c, wcet: {B: 5}}]
edges: [{from: a, to: b}])",
                                    1);
  EXPECT_EQ(result.figures.makespan, Time(GetParam() == ScheduleMethod::search ? 25 : 29));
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

INSTANTIATE_TEST_SUITE_P(Schedule, BothMethods,
                         ::testing::Values(ScheduleMethod::bsh, ScheduleMethod::search),
                         [](const auto& method) {
                           return method.param == ScheduleMethod::bsh ? "bsh" : "search";
                         });

}  // namespace
}  // namespace ninefold::testing
