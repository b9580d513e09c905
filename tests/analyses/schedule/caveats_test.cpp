// A schedule's rate never looks like a figure per hour of operation.
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

Outcome scheduled_fault(const std::string& model_and_flags) {
  return shell("ninefold schedule --effort 0.05 tests/faults/" + model_and_flags);
}

TEST(ScheduleCaveats, TheRateIsLabelledAndSetBesideAnHourOfOperation) {
  // Five tasks of 9.5 ms in every 10 ms, at 9 FIT each.
  const Outcome series = scheduled_fault("series.yaml --max-failure-rate 10FIT");
  EXPECT_TRUE(contains(series.out, {"9e-9/h of busy time", "42.75 FIT"}));
  EXPECT_TRUE(contains(series.err, {"busy time only", "42.75 FIT"}));
  EXPECT_TRUE(contains(scheduled_fault("padding.yaml --max-failure-rate 10FIT --json").err,
                       {"busy time only", "16.67 FIT"}));
  EXPECT_EQ(scheduled_fault("series.yaml --max-failure-rate 50FIT").err.find("busy time only"),
            std::string::npos);
}

TEST(ScheduleCaveats, AnEdgeOfNoTimeIsSaidToBeImmune) {
  EXPECT_TRUE(contains(scheduled_fault("free-edge.yaml --max-failure-rate 10FIT --json").err,
                       {"'sense' -> 'act' takes no time", "'bus'"}));
  EXPECT_EQ(scheduled_fault("free-edge.yaml --max-failure-rate 10FIT --link-failure-rate 0").err, "");
}

TEST(ScheduleCaveats, TheHostsOfRoutersAreSinglePointsOfFailure) {
  const Model model = read_model(NINEFOLD_SOURCE_DIR "/tests/faults/triplex.yaml");
  const ScheduleResult result =
      schedule(model, {.max_failure_rate = parse_rate("1e-9/h", model.time_unit), .effort = 0.05});
  for (const std::string& text :
       {unwrapped(render(model, result, OutputFormat::table)), report(model, result).verdict}) {
    const std::size_t end = text.find("stops a safety-related task");
    ASSERT_NE(end, std::string::npos);
    const std::size_t at = text.rfind("It is not fault-tolerant", end);
    for (const Router& router : result.schedule.routers)
      EXPECT_TRUE(contains(text.substr(at, end - at), {model.processors[router.processor].name}));
  }
}

TEST(ScheduleCaveats, ABareGoalIsShownPerHourAtOnce) {
  const std::string out =
      shell("ninefold schedule examples/two-tasks.yaml --max-failure-rate 1e-8 --method bsh").out;
  EXPECT_TRUE(contains(out.substr(0, out.find("\n\n")), {"1e-8/ms (0.036/h)"}));
}

TEST(ScheduleCaveats, AListOfGoalsHasUnitsThroughoutOrNone) {
  for (const std::string goals : {"1,5e-9/h", "1e-4,1e-9/h", "10FIT,1"})
    EXPECT_TRUE(fails("ninefold pareto examples/brakes.yaml --goals " + goals, 2, {"--goals", "mixes"}));
  EXPECT_TRUE(
      fails("ninefold fpga examples/virtex5.yaml --upset-rate 1,5e-3/day", 2, {"--upset-rate", "mixes"}));
  EXPECT_EQ(shell("ninefold pareto examples/brakes.yaml --method bsh --goals 1e-4/h,1000FIT").code, 0);
}

TEST(ExposureClasses, AreSaidToBeNoTargetOfTheStandard) {
  EXPECT_TRUE(
      fails("ninefold asil examples/asil-six-tasks.yaml --exposure E4", 0, {"ISO 26262 has no such target"}));
}

}  // namespace
}  // namespace ninefold::testing
