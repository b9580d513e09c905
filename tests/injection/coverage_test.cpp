#include <cmath>

#include "tests/injection/subjects.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

/// Counts the intervals of 400 seeds that hold the exact value, which must be near `magnitude`.
void expect_coverage(const std::function<Estimate(const SimulateOptions&)>& run, double magnitude,
                     SimulateMethod method, std::uint64_t samples) {
  int covered = 0;
  for (std::uint64_t seed = 1; seed <= 400; ++seed) {
    const Estimate result = run({.samples = samples, .method = method, .seed = seed});
    ASSERT_NEAR(std::log10(result.analytic.value().value()), std::log10(magnitude), 1.2);
    covered += result.low <= result.analytic && result.analytic <= result.high ? 1 : 0;
  }
  std::printf("coverage near %g: %.2f%%\n", magnitude, covered / 4.0);
  EXPECT_GE(covered, 368);
  EXPECT_LE(covered, 392);
}

template <class Subject>
void expect_coverage(const Model& common, const Model& rare, const Subject& subject) {
  expect_coverage(
      [&](const SimulateOptions& options) { return simulate(common, subject, options, Executor::cpu(1)); },
      1e-3, SimulateMethod::plain, 60'000);
  expect_coverage(
      [&](const SimulateOptions& options) { return simulate(rare, subject, options, Executor::cpu(1)); },
      1e-12, SimulateMethod::rare, 1500);
}

Model coverage_model() { return paper_model(5, 5, {1e-4, 2e-4, 1e-4}, 5e-4); }

TEST(Coverage, OfRoutedSchedules) {
  expect_coverage(scaled(coverage_model(), 3), scaled(coverage_model(), 1e-4),
                  duplicated(coverage_model(), true));
}

TEST(Coverage, OfDirectSchedules) {
  expect_coverage(scaled(coverage_model(), 6), scaled(coverage_model(), 2e-4),
                  duplicated(coverage_model(), false));
}

TEST(Coverage, OfAllocations) {
  const Model model = read_model(example("asil-six-tasks.yaml"));
  expect_coverage(scaled(model, 0.5), scaled(model, 2e-5), asil(model, {.reliability = 0.99}));
}

TEST(Coverage, OfFpgaDesigns) {
  const Model model = read_model(example("virtex5.yaml"));
  for (const auto& [rate, magnitude] : {std::pair{2e-10, 1e-3}, {6e-15, 1e-12}}) {
    FpgaResult design = fpga(model, {.prefetch = true, .max_replicas = 2, .upset_rates = {rate}});
    design.front.clear();
    expect_coverage(
        [&](const SimulateOptions& options) { return simulate(model, design, options, Executor::cpu(1)); },
        magnitude, magnitude > 1e-6 ? SimulateMethod::plain : SimulateMethod::rare,
        magnitude > 1e-6 ? 60'000 : 1500);
  }
}

TEST(Coverage, OfAvailabilityWithFirmHistories) {
  // Losses come in bursts here, which an interval for independent samples would miss.
  const std::string text = R"(period: 9
processors: [{name: c}]
tasks: [{name: h, wcet: 1, wcet_hi: 2, overrun_probability: HI}, {name: a, wcet: 1, overrun_probability: LO, firm: {m: 8, k: 10}}])";
  for (const auto& [hi, lo, magnitude] : {std::tuple{"1e-4", "0.025", 1e-3}, {"3e-13", "2e-5", 1e-12}}) {
    const Model model = parse_model(replaced(replaced(text, "HI", hi), "LO", lo));
    const AvailabilityResult system = availability(model);
    expect_coverage(
        [&](const SimulateOptions& options) { return simulate(model, system, options, Executor::cpu(1)); },
        magnitude, magnitude > 1e-6 ? SimulateMethod::plain : SimulateMethod::rare,
        magnitude > 1e-6 ? 100'000 : 1500);
  }
}

}  // namespace
}  // namespace ninefold::testing
