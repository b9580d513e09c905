#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

// B alone fails 2000 FIT × 1 ms a period, which is 200 FIT. A+A fails (2000 FIT × 2 ms)² a period.
const std::string hourly_model = R"(time_unit: ms
period: 10
processors: [{name: P, failure_rate: 2000 FIT}, {name: Q, failure_rate: 2000 FIT}]
tasks: [{name: t, asil: B, levels: {A: {cost: 4, wcet: 2}, B: {cost: 5, wcet: 1}}}]
)";

TEST(AsilPerHour, AgreesWithAHandCalculationAndWithSafety) {
  Model model = parse_model(hourly_model);
  const AsilResult single = asil(model, {.max_failure_per_hour = 2.01e-7});
  EXPECT_TRUE(close_to(single.figures.failure_per_hour.value(), 2e-7, 1e-9));
  const AsilResult split = asil(model, {.max_failure_per_hour = 1.99e-7});
  EXPECT_EQ(split.tasks.at(0).scheme, "A+A");
  EXPECT_TRUE(split.ignored.empty());
  model.tasks[0].wcet = 2;
  const SafetyResult second = safety(model, Schedule{{{0, 0, 0, 2}, {0, 1, 0, 2}}});
  EXPECT_TRUE(close_to(split.figures.failure_per_hour.value(), second.per_hour.value().total, 1e-9));
  EXPECT_TRUE(contains(asil(model, {.max_failure_per_hour = 1e-20}).shortfall.value().reason,
                       {"4.444e-19/h", "transient faults of ECUs alone", "'t'"}));
}

TEST(AsilPerHour, NeedsAPeriodAndEndsWithinIt) {
  const auto run = [](const std::string& from, const std::string& to, AsilOptions options = {}) {
    options.max_failure_per_hour = 1e-7;
    return asil(parse_model(replaced(hourly_model, from, to)), options);
  };
  EXPECT_TRUE(refuses([&] { run("period: 10", ""); }, {"--period"}));
  EXPECT_TRUE(refuses([&] { run("10", "10", {.reliability = 0.9}); }, {"exclude each other"}));
  for (const AsilMethod method : {AsilMethod::exact, AsilMethod::mdcrg}) {
    EXPECT_TRUE(contains(run("period: 10", "period: 1.5", {.method = method}).shortfall.value().reason,
                         {"the period of 1.5"}));
  }
  Model model = parse_model(hourly_model);
  model.time_unit.reset();
  EXPECT_TRUE(refuses([&] { asil(model, {.max_failure_per_hour = 1}); }, {"--time-unit"}));
}

TEST(AsilPerHour, TheCheckerHoldsASavedResultToIt) {
  Scratch scratch;
  Model model = parse_model(hourly_model);
  const std::string saved = render(model, asil(model, {.max_failure_per_hour = 1e-6}), OutputFormat::json);
  const AsilResult good = read_asil(scratch.write("a.json", saved), model);
  EXPECT_EQ(render(model, good, OutputFormat::json), saved);
  AsilResult forged = good;
  forged.figures.failure_per_hour = 1e-7;
  EXPECT_TRUE(breaks_only(check(model, forged).violations, "figure"));
  forged = good;
  forged.max_failure_per_hour = 1e-7;
  EXPECT_TRUE(breaks_only(check(model, forged).violations, "goal"));
  forged = good;
  forged.figures.makespan = forged.tasks[0].replicas[0].end = 11;
  forged.tasks[0].replicas[0].start = 10;
  EXPECT_TRUE(breaks_only(check(model, forged).violations, "period"));
}

TEST(AsilPerHour, SaysWhatItLeavesOutWhereverItIsShown) {
  Scratch scratch;
  const std::string file = scratch.write("m.yaml", hourly_model);
  const std::string model = file + " --processor-permanent-rate 1FIT --mission-time 1h --lost-cycles 1 ";
  const std::string command = "ninefold asil " + model + "--max-failure-per-hour 300FIT";
  const std::string shown = "(200 FIT), from transient faults of ECUs alone";
  EXPECT_TRUE(contains(shell(command).out, {shown}));
  EXPECT_TRUE(fails(command + " -o " + scratch.path("a.json"), 0, {"permanent faults"}));
  EXPECT_TRUE(
      contains(file_text(scratch.path("a.json")),
               {R"("transients_only": true)", R"(["mission_time", "lost_cycles", "permanent_rate"])"}));
  const std::string files = model + scratch.path("a.json");
  EXPECT_TRUE(contains(shell("ninefold check " + files).out, {shown}));
  EXPECT_TRUE(contains(shell("ninefold report " + files).out,
                       {"(200 FIT),</span> from transient faults of ECUs alone"}));
  const std::string plan = scratch.write(
      "plan.yaml", "analysis: asil\nmodels: [" + file + "]\nsettings: {max-failure-per-hour: [300 FIT]}\n");
  const auto rows = csv_rows(shell("ninefold sweep " + plan + " --store " + plan + ".sqlite --csv").out);
  EXPECT_TRUE(close_to(std::stod(rows.at(0).at("transients_only_per_hour")), 2e-7, 1e-9));
  EXPECT_EQ(rows.at(0).at("ignored"), "");
}

}  // namespace
}  // namespace ninefold::testing
