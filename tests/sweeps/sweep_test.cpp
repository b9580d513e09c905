#include <fmt/format.h>

#include "host/sweeps/results.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

class Sweep : public ::testing::Test {
 protected:
  SweepResult run(const std::string& text, const SweepOptions& options = {},
                  const Executor& executor = Executor::cpu()) {
    return sweep(scratch.write("plan.yaml", text), store, options, executor);
  }

  std::string exported(const SweepExport& options = {}) {
    std::string text;
    export_sweep(scratch.path("plan.yaml"), store, options, [&](std::string_view piece) { text += piece; });
    return text;
  }

  Scratch scratch;
  std::string store = scratch.path("store.sqlite");
  const std::string goals = R"(analysis: schedule
models: [{generate: schedule, tasks: 12, preset: bsh-4, seed: {from: 1, to: 3}}]
settings: {max-failure-rate: [1e-3, 1e-6, 1e-40], method: bsh, max_replicas: [2, 4]})";
};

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

TEST_F(Sweep, AChangedPlanComputesOnlyWhatIsNew) {
  run(goals);
  const std::string first = exported();
  EXPECT_EQ(run(goals).reused, 18);
  EXPECT_EQ(exported(), first);
  EXPECT_EQ(run(replaced(replaced(goals, "[1e-3, 1e-6,", "[1e-6, 0.001, 1e-5,"), "to: 3", "to: 4")).computed,
            32 - 18);
}

TEST_F(Sweep, AModelIsKnownByItsContent) {
  const std::string plan = "analysis: info\nmodels: ['m-*']";
  scratch.write("m-1.yaml", "name: m\ntasks: [{name: a, wcet: 1}]");
  EXPECT_EQ(run(plan).computed, 1);
  scratch.write("m-1.yaml", "name: m\ntasks: [{name: a, wcet: 2}]");
  scratch.write("m-2.json", R"({"tasks": [{"wcet": 1.0, "name": "a"}], "name": "m"})");
  EXPECT_EQ(run(plan).computed, 1);
  EXPECT_TRUE(contains(exported(), {"m-1.yaml,feasible,1,0,0,2,2,\nm-2.json,feasible,1,0,0,1,1,"}));
}

TEST_F(Sweep, AFailedJobHasItsReasonAndStopsNothing) {
  scratch.write("bad.yaml", "tasks: [{name: a, wcet: -1}]");
  const SweepResult counts = run(replaced(replaced(goals, "[{gen", "[bad.yaml, {gen"), "1e-40", "soon"));
  EXPECT_EQ(counts.failed, 6 + 6);
  EXPECT_EQ(counts.computed, 24);
  EXPECT_TRUE(contains(exported(), {"bad.yaml:1", "--max-failure-rate", ",feasible,"}));
}

TEST_F(Sweep, ShardsCoverEachJobOnceHoweverTheyAreNumbered) {
  for (const int base : {0, 1}) {
    store = scratch.path(fmt::format("{}.sqlite", base));
    std::int64_t jobs = 0;
    for (int i = 0; i < 7; ++i) {
      const SweepResult counts = run(goals, {.shard = {i + base, 7}});
      EXPECT_EQ(counts.computed, counts.jobs);
      jobs += counts.jobs;
    }
    EXPECT_EQ(jobs, 18);
  }
  const sweeps::Plan wide(
      scratch.write("wide.yaml", replaced(goals, "[1e-3, 1e-6, 1e-40]", "{from: 1, to: 10000}")));
  EXPECT_EQ(wide.job_count({0, 2}) + wide.job_count({1, 2}), 60'000);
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

TEST_F(Sweep, SummarisesByGroup) {
  for (const int wcet : {1, 2, 6})
    scratch.write(fmt::format("m{}.yaml", wcet), fmt::format("tasks: [{{name: a, wcet: {}}}]", wcet));
  run("analysis: schedule\nmodels: m?.yaml\nsettings: {processors: 1, processor-failure-rate: 1e-3, "
      "max-failure-rate: [1, 1e-9]}\nfigures: [makespan]");
  EXPECT_EQ(exported({.view = SweepView::summary, .group_by = {"max-failure-rate"}}),
            "max_failure_rate,jobs,failed,share_feasible,makespan_mean,makespan_sd\n1,3,0,1,3,2."
            "6457513110645907\n1e-9,3,0,0,,\n");
}

TEST_F(Sweep, MeasuresFrontsByTheShareOfTheBoxThatTheyDominate) {
  // The box is 11 by 11, in cost and in decades.
  const std::vector<double> volumes = sweeps::hypervolumes({{{10, 1e-10}, {0, 1}, {5, 1e-5}}, {{10, 1}}, {}});
  EXPECT_NEAR(volumes[0], (11 * 1 + 6 * 5 + 1 * 5) / 121.0, 1e-12);
  EXPECT_NEAR(volumes[1], 1 / 121.0, 1e-12);
  EXPECT_EQ(volumes[2], 0);
  run("analysis: fpga\nmodels: " + example("virtex5.yaml").string());
  EXPECT_EQ(csv_rows(exported({SweepView::fronts})).size(),
            fpga(read_model(example("virtex5.yaml"))).front.size());
}

TEST_F(Sweep, RefusesABadPlanAndAFileThatIsNoStore) {
  EXPECT_TRUE(refuses([&] { run(replaced(goals, "method", "metod")); }, {"plan.yaml:3", "'method'"}));
  EXPECT_TRUE(refuses([&] { run(replaced(goals, "1e-6", "0.001")); }, {"plan.yaml:3", "twice"}));
  EXPECT_TRUE(refuses([&] { run(replaced(goals, "bsh-4", "bsh-5")); }, {"plan.yaml:2", "bsh-6"}));
  EXPECT_TRUE(
      refuses([&] { run("analysis: info\nmodels: [none-*.yaml]"); }, {"plan.yaml:2", "no file matches"}));
  EXPECT_FALSE(std::filesystem::exists(store));
  const std::string notes(200, 'x');
  store = scratch.write("notes.txt", notes);
  EXPECT_TRUE(refuses([&] { run(goals); }, {"notes.txt", "store"}));
  EXPECT_EQ(file_text(store), notes);
}

TEST_F(Sweep, RefusesAStoreOfALaterFormat) {
  run(goals);
  std::string bytes = file_text(store);
  // The last byte of SQLite's user version.
  bytes.at(63) = 2;
  store = scratch.write("later.sqlite", bytes);
  EXPECT_TRUE(refuses([&] { run(goals); }, {"format 2"}));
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
