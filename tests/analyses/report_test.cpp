#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Reports, GiveTheRecomputedFiguresAndTheHashOfTheModel) {
  const Model model = read_model(example("two-tasks.yaml"));
  const Report made = report_file(model, example("two-tasks.routed.json"));
  EXPECT_TRUE(made.positive);
  const Outcome sum = shell("ninefold convert --json " + example("two-tasks.yaml").string() + " | sha256sum");
  EXPECT_TRUE(contains(made.text, {"16 ms", "2.449e-7", "Model SHA-256: " + sum.out.substr(0, 64) + "<"}));
}

TEST(Reports, SayWhenAResultIsNotValidOrMissesItsGoal) {
  const Model model = read_model(example("two-tasks.yaml"));
  ScheduleResult result = read_schedule(example("two-tasks.routed.json"), model);
  result.schedule.replicas[0].end = 1;
  const Report broken = report(model, result);
  EXPECT_FALSE(broken.positive);
  EXPECT_TRUE(contains(broken.text, {"Not valid", "Violations"}));
  const Report missed = report(model, schedule(model, {.max_failure_rate = 1e-90}), {ReportFormat::svg});
  EXPECT_FALSE(missed.positive);
  EXPECT_TRUE(contains(missed.verdict, {"The goal of 1e-90/ms is not met", "limiting task"}));
  EXPECT_FALSE(report(model, pareto(model, {.goals = {1e-90}})).positive);
}

TEST(Reports, GiveNoTickToAVerdictWithReservations) {
  Scratch scratch;
  const auto kind_of = [&](const std::string& command) {
    EXPECT_EQ(shell("ninefold " + command + " -o " + scratch.path("a.html")).code, 0) << command;
    const std::string text = file_text(scratch.path("a.html"));
    const std::size_t start = text.find("class=\"verdict") + 7;
    return text.substr(start, text.find('"', start) - start);
  };
  const std::string lanes = "safety examples/steer.yaml examples/steer.lanes.json";
  EXPECT_EQ(kind_of(lanes), "verdict");
  EXPECT_EQ(kind_of(lanes + " --mission-time 15year"), "verdict reserved");
  const std::string design = "schedule examples/steer.yaml --effort 0.05 ";
  EXPECT_EQ(kind_of(design + "--tolerate 1"), "verdict");
  EXPECT_EQ(kind_of(design + "--tolerate 1 --processor-coverage 0.99"), "verdict reserved");
  EXPECT_EQ(kind_of(design + "--max-failure-rate 1"), "verdict reserved");
  const std::string curve = "pareto examples/steer.yaml --effort 0.05 --goals ";
  EXPECT_EQ(kind_of(curve + "1e-6,1e-9 --tolerate 1"), "verdict");
  EXPECT_EQ(kind_of(curve + "1e-9,1e-20 --tolerate 1"), "verdict reserved");
  EXPECT_EQ(kind_of("periodic " + scratch.write("t.csv", "name,wcet,period,partition\na,2,5,x\n")),
            "verdict reserved");
}

TEST(Reports, RefuseAPeriodicResultOfAnotherModel) {
  Scratch scratch;
  Model model = read_model(example("periodic-two-tasks.yaml"));
  const std::string saved = scratch.write("r.json", render(model, periodic(model), OutputFormat::json));
  EXPECT_TRUE(report_file(model, saved).positive);
  model.tasks[0].wcet = 14.0;
  EXPECT_TRUE(refuses([&] { report_file(model, saved); }, {"response_time", "another model"}));
}

TEST(Reports, DrawModelsInWhichNothingTakesTimeOrFails) {
  const Model model =
      parse_model("tasks: [{name: a, wcet: 0}]", {.processors = 1, .processor_failure_rate = Rate(0)});
  const std::string text = report(model, pareto(model)).text;
  for (const char* fault : {"nan", "inf"}) EXPECT_EQ(text.find(fault), std::string::npos);
}

}  // namespace
}  // namespace ninefold::testing
