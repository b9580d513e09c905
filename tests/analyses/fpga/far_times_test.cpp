#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

TEST(FarTimes, AShortRunAfterALongConfigurationIsStillExposed) {
  const Model model = read_model(NINEFOLD_SOURCE_DIR "/tests/faults/absorbed-time.json");
  const FpgaResult design = fpga(model, {.prefetch = true, .max_replicas = 1});
  const SimulateResult result = simulate(model, design, {.relative_error = 0.002});
  EXPECT_TRUE(close_to(result.estimate.value(),
                       design.chosen.value_or(FpgaDesign{}).figures.failure_probability.value(), 0.005));
}

TEST(FarTimes, AgreeWithTheSimulationOrAreRefused) {
  int refused = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    Model model = generate({.kind = ModelKind::fpga, .seed = seed, .tasks = 6, .clbs = Span{50, 800}});
    // The first task cannot fail, and only makes all others late.
    model.tasks[0].config_delay = dice.power_of_ten(3, 19);
    model.tasks[0].sensitive = 0;
    FpgaResult design;
    const auto solve = [&] { design = fpga(model, {.prefetch = seed % 3 != 0, .max_replicas = 1}); };
    try {
      solve();
    } catch (const InputError&) {
      EXPECT_TRUE(seed % 3 != 0 && model.tasks[0].config_delay > 1e6);
      EXPECT_TRUE(refuses(solve, {"far apart", "--prefetch"}));
      ++refused;
      continue;
    }
    const SimulateResult result = simulate(model, design);
    EXPECT_TRUE(close_to(result.estimate.value(), result.analytic.value_or(0).value(), 0.03));
  }
  EXPECT_GT(refused, 0);
}

}  // namespace
}  // namespace ninefold::testing
