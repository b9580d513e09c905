#include "host/core/statistics.hpp"

#include <cmath>

#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

/// The share of Beta(hits + 1/2, misses + 1/2) below `x`, by the midpoint rule in t, where x = sin(t)^2.
double jeffreys_share_below(double x, int hits, int misses) {
  const auto area = [&](double end) {
    double sum = 0;
    for (int i = 0; i < 4000; ++i) {
      const double t = (i + 0.5) * end / 4000;
      sum += std::pow(std::sin(t), 2 * hits) * std::pow(std::cos(t), 2 * misses);
    }
    return sum * end;
  };
  return area(std::asin(std::sqrt(x))) / area(std::asin(1.0));
}

TEST(ProportionInterval, LeavesEqualTailsOfTheJeffreysPosterior) {
  for (const auto& [hits, misses] : {std::pair{1, 9}, {5, 5}, {29, 1}, {40, 160}}) {
    const Interval interval = proportion_interval(hits, hits + misses);
    EXPECT_NEAR(jeffreys_share_below(interval.low, hits, misses), 0.025, 1e-6) << hits;
    EXPECT_NEAR(jeffreys_share_below(interval.high, hits, misses), 0.975, 1e-6) << hits;
  }
}

}  // namespace
}  // namespace ninefold::testing
