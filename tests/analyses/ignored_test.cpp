// Where the ignored keys show.
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

const std::string careless_run =
    "ninefold schedule tests/faults/ignored-keys.yaml --max-failure-rate 10FIT --method bsh";
const std::string careless_keys =
    R"("ignored": ["resources", "replicas", "processor", "period", "deadline", "fault_tolerance", "dal"])";

std::vector<std::string> key_names(const std::vector<IgnoredKey>& ignored) {
  std::vector<std::string> keys;
  keys.reserve(ignored.size());
  for (const IgnoredKey& one : ignored) keys.push_back(one.key);
  return keys;
}

TEST(IgnoredKeys, AreNamedInAWarningInTheTableAndInJson) {
  const Outcome table = shell(careless_run);
  EXPECT_TRUE(contains(
      table.err, {"ignored-keys.yaml:12: task 'sense': 'deadline' is ignored here and in 1 more", "'dal'"}));
  EXPECT_TRUE(contains(table.out.substr(0, table.out.find("\n\n")),
                       {"This answer does not take into account the model's resources, "}));
  EXPECT_TRUE(contains(table.out, {"processor, period (of tasks), deadline"}));
  EXPECT_TRUE(contains(shell(careless_run + " --json").out, {careless_keys}));
}

TEST(IgnoredKeys, FollowADesignIntoCheckSimulateAndReport) {
  Scratch scratch;
  const std::string model = scratch.write(
      "model.yaml",
      "processors: [{name: A, failure_rate: 1e-6}]\ntasks: [{name: t, wcet: 1, deadline: 2, replicas: 3}]");
  const std::string inputs = " " + model + " " + scratch.path("saved.json");
  ASSERT_EQ(
      shell("ninefold schedule --max-failure-rate 1 " + model + " -o " + scratch.path("saved.json")).code, 0);
  for (const std::string command : {"ninefold check --json", "ninefold simulate --samples 100 --json"}) {
    const Outcome outcome = shell(command + inputs);
    EXPECT_TRUE(contains(outcome.out, {R"("ignored": ["replicas"])"}));
    EXPECT_TRUE(contains(outcome.err, {"'replicas' is ignored"}));
  }
  EXPECT_TRUE(
      contains(shell("ninefold report" + inputs).out,
               {"Met, on conditions.", "This answer does not take into account", "<td>replicas</td>"}));
}

TEST(IgnoredKeys, IncludeACoverageThatNoFigureCounts) {
  const Model model =
      parse_model("processors: [{name: A, failure_rate: 1e-6, coverage: 0.5}]\ntasks: [{name: t, wcet: 1}]");
  EXPECT_EQ(key_names(schedule(model, {.max_failure_probability = 1}).ignored),
            std::vector<std::string>{"coverage"});
}

TEST(IgnoredKeys, AreInEachViewOfASweepThoughItsJobsAreReused) {
  Scratch scratch;
  scratch.write("careless.yaml", file_text(NINEFOLD_SOURCE_DIR "/tests/faults/ignored-keys.yaml"));
  scratch.write("honest.yaml", file_text(example("two-tasks.yaml")));
  const std::string sweep =
      "ninefold sweep --store " + scratch.path("s.sqlite") + " " +
      scratch.write("plan.yaml",
                    "analysis: schedule\nmodels: [careless.yaml, honest.yaml]\nsettings: {method: bsh, "
                    "max-failure-probability: 1}");
  for (int pass = 0; pass < 2; ++pass) {
    const Outcome outcome = shell(sweep + " --csv");
    EXPECT_TRUE(contains(outcome.err, {"'deadline' is ignored"}));
    EXPECT_TRUE(contains(csv_rows(outcome.out).at(0).at("ignored"), {"processor, period, deadline"}));
    EXPECT_EQ(csv_rows(outcome.out).at(1).at("ignored"), "");
  }
  EXPECT_TRUE(
      contains(shell(sweep + " --json").out, {careless_keys + "}", careless_keys + ",", "\"ignored\": []"}));
  EXPECT_TRUE(contains(shell(sweep).out, {"does not take into account"}));
  ASSERT_EQ(shell(sweep + " -o " + scratch.path("page.html")).code, 0);
  EXPECT_TRUE(contains(file_text(scratch.path("page.html")), {"does not take into account"}));
}

TEST(IgnoredKeys, AreSpelledAsTheUserWroteThem) {
  const Model model = parse_model(
      "time_unit: ms\nprocessors: [{name: A, failure_rate: 0}]\n"
      "tasks: [{name: a, wcet: 1, Deadline: 3, dal: A}, {name: b, wcet: 1, max_failure_per_hour: 1e-5}]");
  std::vector<std::string> keys =
      key_names(schedule(model, {.max_failure_rate = 1, .method = ScheduleMethod::bsh}).ignored);
  std::sort(keys.begin(), keys.end());
  EXPECT_EQ(keys, (std::vector<std::string>{"Deadline", "dal", "max_failure_per_hour"}));
}

TEST(IgnoredKeys, DependOnTheOptionsWhereTheirUseDoes) {
  const Model ranked = parse_model(
      "tasks: [{name: a, wcet: 1, period: 5, priority: 2}, {name: b, wcet: 1, period: 9, priority: 1}]");
  EXPECT_TRUE(periodic(ranked).ignored.empty());
  EXPECT_EQ(key_names(periodic(ranked, {.scheduler = Scheduler::edf}).ignored),
            std::vector<std::string>{"priority"});
  Model half_ranked = ranked;
  half_ranked.tasks[0].priority.reset();
  EXPECT_EQ(key_names(periodic(half_ranked).ignored), std::vector<std::string>{"priority"});
}

TEST(IgnoredKeys, HonestModelsRaiseNoNoise) {
  for (const std::string run :
       {"schedule examples/brakes.yaml --max-failure-probability 1 --method bsh",
        "asil examples/asil-six-tasks.yaml --front", "fpga examples/virtex5.yaml",
        "availability examples/uav.yaml", "periodic examples/periodic-two-tasks.yaml"})
    EXPECT_TRUE(contains(shell("ninefold " + run + " --json").out, {"\"ignored\": []"})) << run;
  EXPECT_TRUE(pareto(generate({.tasks = 8}), {.goals = {1}, .method = ScheduleMethod::bsh}).ignored.empty());
  EXPECT_TRUE(asil(generate({.kind = ModelKind::asil, .tasks = 5}), {.front = true}).ignored.empty());
  EXPECT_TRUE(fpga(generate({.kind = ModelKind::fpga, .tasks = 4})).ignored.empty());
  EXPECT_TRUE(availability(generate({.kind = ModelKind::availability})).ignored.empty());
  EXPECT_TRUE(periodic(generate({.kind = ModelKind::periodic})).ignored.empty());
  Model drone = read_model(example("uav.yaml"));
  drone.edges[0].time = 0;
  EXPECT_TRUE(availability(drone).ignored.empty());
}

}  // namespace
}  // namespace ninefold::testing
