#include "host/core/number_text.hpp"

#include <cmath>
#include <random>

#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(NumberText, HasFourDigitsAndNoNoise) {
  for (const auto& [number, text] : std::vector<std::pair<double, std::string>>{{0.1 + 0.2, "0.3"},
                                                                                {1e-9, "1e-9"},
                                                                                {2.99999e-13, "3e-13"},
                                                                                {5.0256, "5.026"},
                                                                                {12406.4, "12406"},
                                                                                {999.96, "1000"},
                                                                                {999999.7, "1e6"},
                                                                                {0.00099999, "0.001"},
                                                                                {-1.5e-7, "-1.5e-7"},
                                                                                {0, "0"},
                                                                                {INFINITY, "unbounded"}})
    EXPECT_EQ(rounded(number), text);
}

TEST(NumberText, ReadsBackWithinItsDigitsAndTellsAMissFromItsLimit) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> power(-40, 40);
  for (int i = 0; i < 2000; ++i) {
    const double limit = std::pow(10, power(random));
    EXPECT_TRUE(close_to(std::stod(rounded(limit)), limit, 5.1e-4));
    const double over = limit * (1 + std::pow(10, -std::abs(power(random)) / 3));
    const int digits = digits_between(over, limit);
    EXPECT_GT(std::stod(rounded(over, digits)), std::stod(rounded(limit, digits)));
  }
}

TEST(NumberText, SaysHowFarAFigureIsFromItsLimit) {
  EXPECT_EQ(relative_to(0.9, 1), "10% below");
  EXPECT_EQ(relative_to(1.0001, 1), "0.01% above");
  EXPECT_EQ(relative_to(69.28, 1), "69.3 times");
  EXPECT_EQ(relative_to(1e-11, 1e-8), "1000 times below");
  EXPECT_EQ(relative_to(0, 0), "just at");
  EXPECT_EQ(relative_to(1, 0), "far above");
}

}  // namespace
}  // namespace ninefold::testing
