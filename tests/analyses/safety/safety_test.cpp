#include <nlohmann/json.hpp>

#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

nlohmann::json safety_of(const std::string& arguments, int code = 0) {
  const Outcome done = shell("ninefold safety " + arguments + " --json");
  EXPECT_EQ(done.code, code) << done.err;
  return nlohmann::json::parse(done.out);
}

std::string cut_sets_in(const nlohmann::json& result) {
  std::set<std::string> sets;
  for (const auto& set : result["cut_sets"]) {
    std::string members;
    for (const std::string name : set["members"]) members.append(members.empty() ? "" : "+").append(name);
    sets.insert(members);
  }
  std::string text;
  for (const std::string& set : sets) text.append(text.empty() ? "" : " ").append(set);
  return text;
}

TEST(Safety, TheSteeringExampleHasItsKnownFigures) {
  struct Row {
    std::string arguments, cut_sets;
    double permanent, transient, undetected;
  };
  for (const Row& row : std::vector<Row>{
           {"examples/steer.lanes.json", "A+B B+supply", 4.99999e-13, 2.70000e-12, 0},
           {"--placement examples/steer.lanes.csv", "A+B B+supply", 4.99999e-13, 2.70000e-12, 0},
           {"examples/steer.lanes.json --processor-coverage 0.99", "A+B B+supply", 4.99999e-13, 2.70000e-12,
            2.8e-8},
           {"examples/steer.lanes.json --lost-cycles 1", "A+B B+supply", 4.99999e-13, 8.99998e-24, 0},
           {"examples/steer.lanes.json --mission-time 8000h", "A+B B+supply", 3.99281e-10, 2.15613e-9, 0},
           {"examples/steer.broadcast.json", "A+B B+C B+can1 B+supply", 1.69999e-12, 6.74997e-12, 0},
           {"examples/steer.routed.json", "A B can1 supply", 5.49998e-7, 4.43054e-18, 0}}) {
    SCOPED_TRACE(row.arguments);
    const nlohmann::json result = safety_of("examples/steer.yaml " + row.arguments);
    EXPECT_EQ(cut_sets_in(result), row.cut_sets);
    EXPECT_TRUE(close_to(result["permanent"], row.permanent, 3e-6));
    EXPECT_TRUE(close_to(result["transient"], row.transient, 3e-6));
    EXPECT_TRUE(close_to(result["undetected"], row.undetected, 3e-6));
    EXPECT_TRUE(close_to(result["failure_per_hour"], row.permanent + row.transient + row.undetected, 3e-6));
  }
}

TEST(Safety, SharesAndTheCreditForLostCyclesAreShown) {
  const nlohmann::json result =
      safety_of("examples/steer.yaml examples/steer.lanes.json --lost-cycles 1 --processor-coverage 0.99");
  EXPECT_TRUE(close_to(result["cut_sets"][0]["share"], 0.8, 1e-5));
  EXPECT_TRUE(close_to(
      result["failure_per_hour_without_lost_cycles"].get<double>() - result["failure_per_hour"].get<double>(),
      2.7e-12, 1e-5));
  EXPECT_EQ(result["undetected_single_points"], nlohmann::json({"A", "B"}));
  EXPECT_EQ(result["tolerates"], 1);
}

const std::string released_brakes = "tests/released/40d6ef8/brakes.yaml tests/released/40d6ef8/schedule.json";

TEST(Safety, TheReleasedBrakeScheduleHasSixSinglePoints) {
  const nlohmann::json bare = safety_of(released_brakes);
  EXPECT_EQ(bare["single_points"].size(), 6U);
  EXPECT_EQ(bare["tolerates"], 0);
  EXPECT_TRUE(bare["failure_per_hour"].is_null() && bare["cut_sets"][0]["share"].is_null());
  EXPECT_TRUE(contains(bare["warnings"][0], {"--period"}));
  const std::string rates =
      " --period 10ms --mission-time 1h --processor-permanent-rate 100FIT --link-permanent-rate 100FIT";
  EXPECT_TRUE(close_to(safety_of(released_brakes + rates)["failure_per_hour"], 6e-7, 1e-3));
}

TEST(Safety, AFigureWithoutPermanentRatesSaysSoInEveryFormat) {
  Scratch scratch;
  const std::string command = "ninefold safety " + released_brakes + " --period 10ms --quiet";
  EXPECT_TRUE(contains(shell(command).out, {"from transient faults alone"}));
  EXPECT_TRUE(contains(shell(command + " --json").out, {"\"transients_only\": true", "\"permanent\": null"}));
  EXPECT_TRUE(contains(shell(command + " --csv").out, {"transients_only_per_hour"}));
  shell(command + " -o " + scratch.path("a.html"));
  EXPECT_TRUE(contains(file_text(scratch.path("a.html")), {"transient faults only"}));
}

TEST(Safety, NoRateIsNeededForSinglePointsAndNoneIsInvented) {
  const std::string text =
      "time_unit: ms\nperiod: 5\nprocessors: [{name: A}, {name: B}]\ntasks: [{name: a, wcet: 1}]\n";
  const Schedule duplex{{{0, 0, 0, 1}, {0, 1, 0, 1}}};
  const SafetyResult result = safety(parse_model(text), duplex);
  EXPECT_EQ(result.tolerates, 1);
  EXPECT_FALSE(result.per_hour);
  const auto refused = [&](const std::string& keys, const std::vector<std::string>& parts) {
    return refuses([&] { safety(parse_model(replaced(text, "name: A", "name: A, " + keys)), duplex); },
                   parts);
  };
  EXPECT_TRUE(refused("failure_rate: 1e-9", {"'B'", "--processor-failure-rate"}));
  EXPECT_TRUE(refused("permanent_rate: 1e-9", {"'B'", "--processor-permanent-rate"}));
  EXPECT_TRUE(
      fails("ninefold safety " + released_brakes + " --processor-permanent-rate 1FIT --link-permanent-rate 0",
            2, {"--mission-time"}));
}

TEST(Safety, EachSinglePointNamesItsTaskAndEdge) {
  const Model model = read_model(example("steer.yaml"));
  const SafetyResult routed = safety(model, read_schedule(example("steer.routed.json"), model).schedule);
  ASSERT_EQ(routed.causes.size(), 4U);
  // The routers of the first two edges are on A and B.
  EXPECT_EQ(std::pair(routed.causes[0].task, routed.causes[0].edge),
            std::pair(std::size_t{1}, std::optional<std::size_t>(0)));
  EXPECT_EQ(std::pair(routed.causes[1].task, routed.causes[1].edge),
            std::pair(std::size_t{2}, std::optional<std::size_t>(1)));
  const SafetyResult lone = safety(model, lay_out(model, {{{0, 0}, {0, 1}, {1, 2}, {2, 0}, {2, 1}, {3, 2}}}));
  EXPECT_TRUE(contains(render(model, lone, OutputFormat::table),
                       {"the only replica of 'control'", "every processor that runs 'control'"}));
}

TEST(Safety, AScheduleThatOverrunsItsPeriodIsNotMet) {
  const std::string files = "examples/steer.yaml examples/steer.lanes.json --period 6";
  EXPECT_TRUE(contains(safety_of(files, 1)["reason"], {"6.25 ms", "'log'"}));
  EXPECT_TRUE(contains(shell("ninefold check " + files).out, {"period"}));
  EXPECT_TRUE(
      fails("ninefold schedule examples/steer.yaml --max-failure-rate 1 --period 3", 1, {"the period of 3"}));
}

TEST(Safety, TheOrderLimitsTheListAndNothingElse) {
  const nlohmann::json result = safety_of("examples/steer.yaml examples/steer.broadcast.json --order 1");
  EXPECT_TRUE(result["cut_sets"].empty());
  EXPECT_EQ(result["all_cut_sets"], false);
  EXPECT_EQ(result["tolerates"], 1);
  EXPECT_TRUE(close_to(result["permanent"], 1.69999e-12, 3e-6));
}

TEST(Safety, WithoutASafetyRelatedTaskNothingFails) {
  const nlohmann::json result =
      safety_of("examples/steer.yaml examples/steer.routed.json --not-safety-related sense,control,act");
  EXPECT_EQ(result["failure_per_hour"], 0);
  EXPECT_TRUE(result["tolerates"].is_null());
  EXPECT_TRUE(contains(result["warnings"][0], {"no task is safety-related"}));
}

TEST(Safety, ASavedResultIsReportedOnlyForItsOwnModel) {
  Scratch scratch;
  const Model model = read_model(example("steer.yaml"));
  const SafetyResult result = safety(model, read_schedule(example("steer.routed.json"), model).schedule);
  const std::string saved = scratch.write("safety.json", render(model, result, OutputFormat::json));
  std::string reopened = report_file(model, saved).text;
  const std::size_t notice = reopened.find("<li>This report shows a saved result as it stands.");
  ASSERT_NE(notice, std::string::npos);
  reopened.erase(notice, reopened.find('\n', notice) + 1 - notice);
  EXPECT_EQ(reopened, report(model, result).text);
  EXPECT_TRUE(contains(report(model, result).text, {"✗ can1", "✗ supply"}));
  EXPECT_FALSE(report(model, result).positive);
  EXPECT_TRUE(
      fails("ninefold report examples/steer.yaml " + saved + " --mission-time 1h", 2, {"another model"}));
}

TEST(Safety, EverySavedRunStatesFiguresThatTheCheckerHoldsItTo) {
  Scratch scratch;
  const Model model = read_model(example("steer.yaml"));
  const ParetoResult curve = pareto(model, {.effort = 0.02, .routing = false});
  const std::string saved = scratch.write("curve.json", render(model, curve, OutputFormat::json));
  ScheduleResult run = read_pareto(saved, model).runs.at(0);
  EXPECT_EQ(safety_of("examples/steer.yaml " + saved + " --run 1")["failure_per_hour"],
            run.faults.value().per_hour.value().total);
  EXPECT_TRUE(none(check(model, run).violations));
  const FaultFigures right = run.faults.value();
  for (const auto& falsify : std::vector<void (*)(FaultFigures&)>{
           [](FaultFigures& stated) {
             stated.single_points.push_back({PartKind::link, 1});
           },
           [](FaultFigures& stated) { stated.tolerates = 3; },
           [](FaultFigures& stated) { stated.per_hour.value().total *= 0.99; },
           [](FaultFigures& stated) { stated.per_hour.value().transient *= 2; }}) {
    falsify(run.faults.emplace(right));
    EXPECT_TRUE(breaks_only(check(model, run).violations, "figure"));
  }
}

TEST(Safety, ASavedScheduleCannotClaimMoreThanItsFigureCounts) {
  Scratch scratch;
  const std::string model = " tests/released/40d6ef8/brakes.yaml --period 1s --lost-cycles 1 --quiet ";
  const nlohmann::json right = nlohmann::json::parse(
      shell("ninefold schedule" + model + "--method bsh --max-failure-rate 1 --json").out);
  const auto check_with = [&](const nlohmann::json& changes) {
    nlohmann::json changed = right;
    changed.update(changes);
    return "ninefold check" + model + scratch.write("r.json", changed.dump());
  };
  EXPECT_EQ(shell(check_with(right)).code, 0);
  EXPECT_TRUE(fails(check_with({{"transients_only", false}}), 2, {"r.json:1", "transients_only", "false"}));
  EXPECT_TRUE(fails(check_with({{"permanent", 0}}), 2, {"transients_only", "true"}));
  EXPECT_TRUE(fails(check_with({{"transients_only", false}, {"permanent", 0}}), 1, {"no rates for them"}));
  EXPECT_TRUE(fails(check_with({{"failure_per_hour_without_lost_cycles", right["failure_per_hour"]}}), 1,
                    {"failure_per_hour_without_lost_cycles"}));
}

TEST(Safety, RunsInASweep) {
  Scratch scratch;
  const std::string plan = scratch.write(
      "plan.yaml", "analysis: safety\nmodels: [" + example("steer.yaml").string() +
                       "]\nsettings: {max-failure-rate: 1, effort: 0.02, mission-time: [1 h, 100 h]}\n");
  const auto rows = csv_rows(shell("ninefold sweep " + plan + " --store " + plan + ".sqlite --csv").out);
  ASSERT_EQ(rows.size(), 2U);
  EXPECT_GT(std::stod(rows[0].at("single_points")), 0);
  EXPECT_GT(std::stod(rows[0].at("permanent")), 2e-7);
}

TEST(Safety, WarnsOfAMissionThatIsTooShortOrTooLongForTheFigure) {
  const std::string routed = "examples/steer.yaml examples/steer.routed.json";
  EXPECT_TRUE(safety_of(routed)["warnings"].empty());
  EXPECT_TRUE(fails("ninefold safety " + routed + " --mission-time 10", 0, {"10 ms", "off by 50%"}));
  // A, B, can1 and the supply are in series: 1 - exp(-2.015e-5 * 131400) = 0.929.
  const Outcome worn =
      shell("ninefold safety " + routed + " --processor-permanent-rate 1e-5/h --mission-time 15year --full");
  EXPECT_TRUE(contains(worn.err, {"not unlikely", "92.9%"}));
  EXPECT_TRUE(contains(worn.out, {"15 years", "it rises by"}));
}

TEST(Safety, SaysWhatEachSinglePointDoes) {
  Scratch scratch;
  const std::string routed = "ninefold safety examples/steer.yaml examples/steer.routed.json";
  EXPECT_TRUE(contains(shell(routed).out,
                       {"it hosts the router of", "it carries every copy of", "it takes A and C"}));
  shell(routed + " -o " + scratch.path("a.html"));
  EXPECT_TRUE(contains(file_text(scratch.path("a.html")), {"that of A, B, can1 or supply"}));
  const Model line = parse_model(R"(processors: [{name: A}, {name: B}, {name: C}]
links: [{connects: [A, B]}, {connects: [B, C]}]
tasks: [{name: a, wcet: 1}, {name: b, wcet: 1}]
edges: [{from: a, to: b, time: 1}])");
  std::vector<SinglePointRole> roles;
  for (const SinglePointCause& cause : safety(line, lay_out(line, {{{0, 0}, {1, 2}}})).causes)
    roles.push_back(cause.role);
  using enum SinglePointRole;
  EXPECT_EQ(roles, (std::vector{host, relay, host, carrier, carrier}));
}

TEST(Safety, SaysWhatItChoseAndWhatItLacks) {
  Scratch scratch;
  const std::string steer = "ninefold safety examples/steer.yaml ";
  EXPECT_TRUE(fails(steer + "examples/steer.lanes.csv", 2, {"--placement"}));
  EXPECT_TRUE(contains(shell(steer + "examples/steer.lanes.json --order 1").out, {"none of up to 1 part"}));
  const std::string apart = scratch.write("p.csv", "task,processor\nsense,A\ncontrol,B\nact,A\nlog,C\n");
  EXPECT_TRUE(fails(steer + "--placement " + apart, 0, {"chose the wiring", "--export-schedule"}));
  EXPECT_TRUE(fails("ninefold safety " + released_brakes + " --export-open-psa " + scratch.path("t.xml"), 0,
                    {"no probabilities"}));
}

}  // namespace
}  // namespace ninefold::testing
