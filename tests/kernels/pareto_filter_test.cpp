#include <numeric>

#include "tests/support/backends.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

using kernels::FrontPoint;

class ParetoFilter : public BackendTest {
 protected:
  void SetUp() override {
    BackendTest::SetUp();
    if (GetParam().on_host && !kernels::built_with_cuda) GTEST_SKIP() << "this build has no Thrust";
  }
};

TEST_P(ParetoFilter, MatchesPairwiseComparison) {
  for (const int count : {0, 1, 31, 33, 1025}) {
    Dice dice(count);
    std::vector<FrontPoint> points(count);
    for (FrontPoint& point : points) {
      point.x = dice.between(0, 20);
      point = {point.x, 20 - point.x + dice.between(0, 3), 1.0 * dice.between(0, 2)};
    }
    EXPECT_EQ(UNDER_TEST(pareto_filter, points), kernels::pareto_filter(reference, points)) << count;
  }
}

TEST_P(ParetoFilter, KeepsOneOfFourHundredEqualPoints) {
  std::vector<FrontPoint> points(400, {3, 1e-9, 0.5});
  points.push_back({4, 2e-9, 0});
  points[7].tie_break = 0.25;
  const std::vector<std::uint8_t> front = UNDER_TEST(pareto_filter, points);
  EXPECT_EQ(std::accumulate(front.begin(), front.end(), 0), 1);
  EXPECT_EQ(front[7], 1);
}

FOR_EACH_BACKEND(ParetoFilter);

}  // namespace
}  // namespace ninefold::testing
