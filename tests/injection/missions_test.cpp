#include "tests/support/helpers.hpp"
#include "tests/support/random_designs.hpp"

namespace ninefold::testing {
namespace {

TEST(Missions, TheIntervalCoversTheFigureOfSafety) {
  int covered = 0;
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    const bool plain = seed % 3 == 0;
    const RandomDesign design = random_design(seed, 4, 4, 3, plain ? 0.2 : seed % 3 == 1 ? 0.02 : 1e-6);
    const double figure = safety(design.model, design.schedule).per_hour.value().total;
    const SimulateResult result =
        simulate(design.model, design.schedule,
                 {.samples = 100'000,
                  .method = plain ? SimulateMethod::plain : SimulateMethod::automatic,
                  .seed = seed,
                  .per_hour = true});
    covered += result.low <= figure && figure <= result.high ? 1 : 0;
    EXPECT_NEAR(result.estimate.value(), figure, 1.5 * (result.high.value() - result.low.value())) << seed;
    EXPECT_LT(result.high.value(), 3 * figure) << seed;
    EXPECT_EQ(result.analytic, figure);
  }
  EXPECT_GE(covered, 53);
}

TEST(Missions, ReachRealisticRatesWithTheSameBytesOnAnyNumberOfThreads) {
  const std::string command =
      "ninefold simulate examples/steer.yaml examples/steer.broadcast.json --per-hour --relative-error 0.05 "
      "--csv --threads ";
  const std::string out = shell(command + "1").out;
  EXPECT_EQ(out, shell(command + "2").out);
  EXPECT_TRUE(close_to(std::stod(csv_rows(out).at(0).at("estimate")), 8.44996e-12, 0.08));
}

TEST(Missions, NeedAScheduleAndAPeriod) {
  EXPECT_TRUE(fails("ninefold simulate examples/uav.yaml --per-hour", 2, {"--per-hour", "only a schedule"}));
  EXPECT_TRUE(fails("ninefold simulate examples/two-tasks.yaml examples/two-tasks.direct.json --per-hour", 2,
                    {"--period"}));
}

TEST(GeneralDirectSchedules, TheCheckerAndTheSamplerAgreeOnAnIteration) {
  for (std::uint64_t seed = 2; seed <= 40; seed += 2) {
    const RandomDesign design = random_design(seed, 5, 4, 3, 0.05);
    const SimulateResult result = simulate(design.model, design.schedule, {.samples = 50'000});
    EXPECT_NEAR(result.estimate.value(), result.analytic.value().value(),
                result.high.value() - result.low.value())
        << seed;
  }
}

}  // namespace
}  // namespace ninefold::testing
