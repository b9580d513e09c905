#include <fmt/format.h>
#include <array>
#include <atomic>

#include "tests/support/helpers.hpp"
#include "tests/sweeps/sweep.hpp"

namespace ninefold::testing {
namespace {

TEST_F(Sweep, ABatchGivesWhatEachSingleCallGives) {
  EXPECT_EQ(run(goals).computed, 18);
  const auto rows = csv_rows(exported());
  ASSERT_EQ(rows.size(), 18);
  for (const auto& row : rows) {
    const ScheduleResult single =
        schedule(generate({.seed = std::stoul(row.at("model_seed")), .tasks = 12, .preset = Preset::bsh_4}),
                 {.max_failure_rate = std::stod(row.at("max_failure_rate")),
                  .max_replicas = std::stoi(row.at("max_replicas")),
                  .method = ScheduleMethod::bsh});
    ASSERT_EQ(row.at("status"), single.feasible ? "feasible" : "infeasible");
    if (!single.feasible) continue;
    EXPECT_EQ(std::stod(row.at("makespan")), single.figures.makespan.value());
    EXPECT_EQ(std::stod(row.at("failure_rate")), single.figures.failure_rate.value());
  }
}

TEST_F(Sweep, AFailedJobHasItsReasonAndStopsNothing) {
  scratch.write("bad.yaml", "tasks: [{name: a, wcet: -1}]");
  const SweepResult counts = run(replaced(replaced(goals, "[{gen", "[bad.yaml, {gen"), "1e-40", "soon"));
  EXPECT_EQ(counts.failed, 6 + 6);
  EXPECT_EQ(counts.computed, 24);
  EXPECT_TRUE(contains(exported(), {"bad.yaml:1", "--max-failure-rate", ",feasible,"}));
}

TEST_F(Sweep, RunsEachAnalysisAlikeOnEveryBackEnd) {
  for (const auto& [analysis, kind, options] : std::vector<std::array<std::string, 3>>{
           {"schedule", "schedule", "max-failure-rate: 1e-5, effort: 0.01, seed: [1, 2]"},
           {"pareto", "schedule", "method: bsh, goals: [1e-3, 1e-5]"},
           {"asil", "asil", "reliability: 0.9, front: [true, false]"},
           {"fpga", "fpga", "prefetch: true"},
           {"availability", "availability", "policy: [firm, discard]"},
           {"periodic", "periodic", "scheduler: edf"},
           {"simulate", "schedule", "method: bsh, max-failure-rate: 1e-5, sampling: rare, samples: 500"},
           {"simulate", "asil", "subject: asil, reliability: 0.9, samples: 500"}}) {
    const std::string plan =
        fmt::format("analysis: {}\nmodels: {{generate: {}, tasks: 6, seed: [1, 2]}}\nsettings: {{{}}}",
                    analysis, kind, options);
    SCOPED_TRACE(plan);
    std::vector<std::string> texts;
    for (const Executor& executor : {Executor::cpu(), Executor::reference()}) {
      std::filesystem::remove(store);
      EXPECT_EQ(run(plan, {}, executor).failed, 0) << exported();
      texts.push_back(exported({SweepView::summary, SweepFormat::table}));
    }
    EXPECT_EQ(texts[0], texts[1]);
  }
}

TEST_F(Sweep, HoldsMdcToTheGoalThatItIgnores) {
  run("analysis: asil\nsettings: {method: mdc, reliability: [0.6, 0.9, 1]}\nmodels: " +
      example("asil-six-tasks.yaml").string());
  EXPECT_TRUE(
      contains(exported(), {"mdc,0.6,feasible,106", "mdc,0.9,infeasible,106", "mdc,1,infeasible,106"}));
}

TEST_F(Sweep, AStoppedSweepStoresNoHalfResult) {
  const std::atomic<bool> stop = true;
  const SweepResult counts = run(goals, {.control = {.interrupt = &stop}});
  EXPECT_FALSE(counts.complete);
  EXPECT_EQ(csv_rows(exported()).back().at("status"), "pending");
  EXPECT_TRUE(contains(
      shell("ninefold sweep --json --time-limit 0 --store " + store + " " + scratch.path("plan.yaml")).out,
      {R"("complete": false)"}));
}

}  // namespace
}  // namespace ninefold::testing
