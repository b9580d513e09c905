#include <gtest/gtest.h>
#include <array>
#include <cmath>

#include "kernels/common/numeric.hpp"
#include "kernels/common/search/block_hazard.hpp"

namespace ninefold::testing {
namespace {

TEST(Numeric, HazardsAndProbabilitiesKeepTheirDigits) {
  for (int exponent = -300; exponent < 0; exponent += 7) {
    const double x = 3 * std::pow(10, exponent);
    EXPECT_NEAR(kernels::failure_of(x) / static_cast<double>(-std::expm1(-static_cast<long double>(x))), 1,
                1e-15);
    EXPECT_NEAR(kernels::hazard_of(kernels::failure_of(x)) / x, 1, 1e-15);
  }
  EXPECT_EQ(kernels::failure_of(0), 0);
  EXPECT_EQ(kernels::hazard_of(1), kernels::infinity);
}

TEST(Numeric, RoughFunctionsKeepTheirStatedErrors) {
  for (int step = -3000; step <= 3000; ++step) {
    const double x = std::pow(10, step / 10.0);
    EXPECT_NEAR(kernels::rough_log(x), std::log(x), 2e-6);
    EXPECT_NEAR(kernels::rough_power(0.01, step / 3000.0) / std::pow(0.01, step / 3000.0), 1, 0.02);
    const std::array hazards{std::min(x, 50.0), std::min(std::sqrt(x), 0.2), 0.01};
    for (const unsigned used : {3U, 7U}) {
      const double exact = kernels::searching::block_hazard(hazards.data(), used);
      EXPECT_NEAR(kernels::searching::rough_block_hazard(hazards.data(), used), exact, 1e-4 * exact + 1e-300);
    }
  }
}

}  // namespace
}  // namespace ninefold::testing
