#include "tests/analyses/fpga/virtex.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST_F(Virtex, SetsTheAdaptiveRuleBesideEachRateOfAnOrbit) {
  const FpgaResult result =
      fpga(model, {.prefetch = true, .upset_rates = {9e-13, 1e-11, 1e-12, 5e-12, 6e-12}});
  EXPECT_EQ(result.upset_rate, Rate(1e-11));
  std::vector<int> counts;
  for (const FpgaStudy& study : result.orbit) {
    const FpgaBaseline& rule = study.baselines.at(3);
    counts.push_back(rule.design.replicas[0]);
    EXPECT_LE(rule.failure_probability_in_same_time.value(), rule.design.figures.failure_probability);
    EXPECT_LE(rule.makespan_at_same_risk.value(), rule.design.figures.makespan);
  }
  EXPECT_EQ(counts, (std::vector{1, 3, 2, 2, 3}));
  Scratch scratch;
  const std::string saved = render(model, result, OutputFormat::json);
  const FpgaResult opened = read_fpga(scratch.write("f.json", saved), model);
  EXPECT_EQ(render(model, opened, OutputFormat::json), saved);
  EXPECT_TRUE(none(check(model, opened).violations));
}

}  // namespace
}  // namespace ninefold::testing
