#include "tests/analyses/availability/drone.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST_F(Drone, TheCheckerComparesEachFigureUnderEachPolicy) {
  const Model model = parse_model(text);
  const AvailabilityResult good = availability(model);
  for (std::size_t policy = 0; policy < 3; ++policy) {
    for (std::size_t output = 0; output < good.outputs.size(); ++output) {
      AvailabilityResult forged = good;
      forged.outputs[output].unavailability.values[policy] = 1e-6;
      EXPECT_TRUE(breaks_only(check(model, forged).violations, "figure")) << policy << " " << output;
    }
    AvailabilityResult forged = good;
    forged.mode_switch_probability.values[policy] = 1e-6;
    EXPECT_TRUE(breaks_only(check(model, forged).violations, "figure")) << policy;
  }
}

}  // namespace
}  // namespace ninefold::testing
