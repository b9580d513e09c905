#include <gtest/gtest.h>
#include <cmath>

#include "kernels/common/numeric.hpp"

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

}  // namespace
}  // namespace ninefold::testing
