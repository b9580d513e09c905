// What a residual figure takes in, and what a verdict says that it rests on.
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

Model verdict_case(const std::string& name) { return read_model(example("../tests/faults/" + name)); }

double last_residual(const PeriodicResult& result) {
  return result.tasks.back().residual_failure_per_hour.value().value();
}

TEST(PeriodicResidual, TakesInTwoFaultsInOneJob) {
  Model model = verdict_case("interval-residual.yaml");
  const PeriodicResult result = periodic(model);
  EXPECT_TRUE(result.schedulable && !result.meets_requirements);
  const double each = result.tasks[0].job_failure_probability.value().value();
  EXPECT_GE(last_residual(result), 360 * each * each);
  EXPECT_TRUE(close_to(last_residual(result), 3.08e-9, 2e-3));
  // With time for two recoveries it takes three faults.
  model.tasks[0].deadline = 300;
  EXPECT_LT(last_residual(periodic(model, {.recovery = Recovery::reserved})), 3 * 360 * each * each * each);
}

TEST(PeriodicResidual, TakesInLatentFaults) {
  const PeriodicResult result = periodic(verdict_case("latent-faults.yaml"));
  EXPECT_FALSE(result.meets_requirements);
  EXPECT_TRUE(close_to(last_residual(result), 2.83e-7, 1e-2));
  EXPECT_TRUE(contains(result.timing_conditions.at(0), {"latent faults"}));
}

TEST(PeriodicResidual, TakesInAllOfTheTasksOwnProcessor) {
  Model model = verdict_case("unused-resource.yaml");
  EXPECT_FALSE(periodic(model).meets_requirements);
  EXPECT_TRUE(close_to(last_residual(periodic(model)), 1e-5, 1e-4));
  model.tasks[0].uses = {{0, 0.1, 0}};
  EXPECT_TRUE(close_to(last_residual(periodic(model)), 1e-5, 1e-4));
  model.resources[0] = {"memory", 0};
  model.tasks[0].max_failure_per_hour.reset();
  EXPECT_TRUE(close_to(last_residual(periodic(model)), 0.2 * 1e-4, 1e-4));
}

TEST(PeriodicConditions, ThePapersExampleHasNone) {
  const Model model = read_model(example("periodic-two-tasks.yaml"));
  const PeriodicResult result = periodic(model);
  EXPECT_TRUE(result.timing_conditions.empty() && result.failure_conditions.empty());
  EXPECT_TRUE(contains(render(model, result, OutputFormat::json), {"\"conditional\": false"}));
  EXPECT_TRUE(report(model, result).verdict.starts_with("Met. All deadlines are met. "));
}

/// Checks that the verdict is positive, and that each form of it has the words.
void expect_conditions(const std::string& name, const std::string& scheduler,
                       const std::vector<std::string>& words) {
  const std::string path = example("../tests/faults/" + name);
  const std::string line = "ninefold periodic " + path + " --scheduler " + scheduler;
  const Outcome table = shell(line);
  EXPECT_EQ(table.code, 0);
  const std::string head = table.out.substr(0, table.out.find("\nscheduler"));
  EXPECT_TRUE(contains(head, {"only if"}) && contains(head, words)) << head;
  Scratch scratch;
  const std::string json = shell(line + " --json").out;
  EXPECT_TRUE(contains(json, {"\"conditional\": true"}) && contains(json, words)) << json;
  EXPECT_TRUE(contains(report_file(read_model(path), scratch.write("r.json", json)).verdict, words));
  EXPECT_EQ(csv_rows(shell(line + " --csv").out).at(0).at("conditional"), "true");
  const std::string plan = scratch.write(
      "plan.yaml", "analysis: periodic\nmodels: [" + path + "]\nsettings: {scheduler: " + scheduler + "}");
  const auto row =
      csv_rows(shell("ninefold sweep " + plan + " --store " + plan + ".sqlite --show runs --csv").out).at(0);
  EXPECT_EQ(row.at("conditional"), "1");
  EXPECT_TRUE(contains(row.at("reason"), words));
}

TEST(PeriodicConditions, AnAddedRecoveryIsNamedInEveryForm) {
  expect_conditions("assumed-recovery.yaml", "rm",
                    {"re-execution", "is added to task 'pitch'", "detection is perfect"});
}

TEST(PeriodicConditions, SparesAreNamedInEveryForm) {
  expect_conditions("standby-without-processor.yaml", "rm", {"spare", "processor"});
}

TEST(PeriodicConditions, VirtualDeadlinesAreNamedAndGiven) {
  expect_conditions("virtual-deadlines.yaml", "edf", {"EDF-VD", "drops"});
  const Model model = verdict_case("virtual-deadlines.yaml");
  const PeriodicResult result = periodic(model, {Scheduler::edf});
  EXPECT_EQ(result.tasks[0].virtual_deadline, Time(100));
  EXPECT_EQ(result.tasks[1].virtual_deadline, Time(66));
  EXPECT_EQ(result.tasks[0].fault_free_response_time, Time(83));
  EXPECT_EQ(result.timeline.at(0).task, 1);
  EXPECT_TRUE(contains(render(model, result, OutputFormat::json),
                       {"\"scheduler\": \"edf-vd\"", "\"virtual_deadline\": 66"}));
}

TEST(PeriodicConditions, WhatIsIgnoredQualifiesBothVerdicts) {
  const Model model = parse_model("name,wcet (ms),period (ms),failure_per_hour,SIL\na,6,10,1e-4,3\n");
  const PeriodicResult result = periodic(model);
  EXPECT_TRUE(contains(
      render(model, result, OutputFormat::table),
      {"Met, on conditions.", "only if what is listed as ignored", "release, on the conditions above"}));
  EXPECT_TRUE(contains(render(model, result, OutputFormat::json), {"\"conditional\": true"}));
  // A task that meets its deadline has a row even if another does not.
  const Model late = parse_model("name,wcet,period,max response time\na,6,10,5\nb,7,10,9\n");
  EXPECT_EQ(csv_rows(render(late, periodic(late), OutputFormat::csv)).at(0).at("conditional"), "true");
}

TEST(PeriodicConditions, WhatTheModelStatesIsNoCondition) {
  Model model = verdict_case("assumed-recovery.yaml");
  model.tasks[0].fault_tolerance = {.coverage = 0.999999};
  const PeriodicResult result = periodic(model);
  EXPECT_TRUE(result.meets_requirements && result.failure_conditions.empty());
}

TEST(PeriodicConditions, NameWhatTheFiguresLeaveOut) {
  const auto conditions = [](const std::string& text, const PeriodicOptions& options = {}) {
    std::string all;
    for (const std::string& each :
         periodic(parse_model("time_unit: ms\n" + text), options).failure_conditions)
      all += each + "\n";
    return all;
  };
  const std::string task = "tasks: [{name: a, wcet: 2, period: 10, failure_per_hour: 1e-4";
  EXPECT_TRUE(contains(conditions("resources: [{name: fan, permanent_rate: 1e-5/h}]\n" + task + "}]"),
                       {"resource 'fan'"}));
  EXPECT_TRUE(contains(conditions(task + ", fault_tolerance: nmr}]"), {"voter"}));
  EXPECT_TRUE(contains(conditions(task + ", deadline: 1}]"), {"ends by its deadline"}));
  EXPECT_TRUE(contains(conditions(task + "}, {name: b, wcet: 1, period: 10, fault_tolerance: reexecution}]",
                                  {.recovery = Recovery::levels}),
                       {"no fault strikes task 'b'"}));
}

}  // namespace
}  // namespace ninefold::testing
