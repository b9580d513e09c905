#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Units, ConvertIntoTheModelsUnit) {
  EXPECT_EQ(parse_time("5 ms", TimeUnit::us), Time(5000));
  EXPECT_EQ(parse_time(" 250µs ", TimeUnit::ms), Time(0.25));
  EXPECT_EQ(parse_time("2 hours", TimeUnit::min), Time(120));
  EXPECT_EQ(parse_time("+1.5e1", std::nullopt), Time(15));
  EXPECT_EQ(parse_rate("3.6/h", TimeUnit::s), Rate(0.001));
  EXPECT_EQ(parse_rate("2 per day", TimeUnit::day), Rate(2));
}

TEST(Units, FitIsTheSameDoubleAsItsRatePerHour) {
  EXPECT_EQ(parse_rate("1 FIT", TimeUnit::ms), parse_rate("1e-9/h", TimeUnit::ms));
  EXPECT_EQ(parse_rate("0.3fit", TimeUnit::s), parse_rate("3e-10 / h", TimeUnit::s));
  EXPECT_EQ(parse_rate("1.7e2 FIT", TimeUnit::h), Rate(1.7e-7));
}

TEST(Units, RefuseWhatIsUnclear) {
  const auto time = [](const char* text) { return [text] { parse_time(text, TimeUnit::ms); }; };
  EXPECT_TRUE(refuses(time("5 m"), {"'m'", "min"}));
  EXPECT_TRUE(refuses(time("1,5"), {"decimal point"}));
  EXPECT_TRUE(refuses(time("1 000"), {"not a number"}));
  EXPECT_TRUE(refuses(time("-1"), {"negative"}));
  EXPECT_TRUE(refuses(time("nan"), {"finite"}));
  EXPECT_TRUE(refuses(time("1e-400"), {"range"}));
  EXPECT_TRUE(refuses(time("1e305 day"), {"finite"}));
  EXPECT_TRUE(refuses([] { parse_rate("5 ms", TimeUnit::ms); }, {"not a rate"}));
  EXPECT_TRUE(refuses([] { parse_time("5 ms", std::nullopt); }, {"time_unit"}));
}

}  // namespace
}  // namespace ninefold::testing
