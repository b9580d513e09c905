#include "host/model/quantity_text.hpp"

#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(QuantityText, ARateComesBackAsItWasTyped) {
  for (const TimeUnit unit : {TimeUnit::ns, TimeUnit::us, TimeUnit::ms}) {
    const Model model{.time_unit = unit};
    for (const std::string& typed : std::vector<std::string>{"1e-9/h", "2.5e-7/h", "0.005/day",
                                                             "1e-8/" + std::string(to_string(unit))}) {
      const Rate rate = parse_rate(typed, unit);
      EXPECT_EQ(RateUnit(model, rate.value()).text(rate), typed);
    }
  }
  EXPECT_EQ(RateUnit(read_model(example("vehicle.yaml"))).title("rate"), "rate (/h)");
  EXPECT_EQ(RateUnit(Model{}).text(1e-6), "1e-6");
}

TEST(QuantityText, AReliabilityShowsWhatItLacks) {
  EXPECT_EQ(complement_text(0.0449128), "0.95509");
  EXPECT_EQ(complement_text(1.234e-7), "0.9999998766");
  EXPECT_EQ(complement_text(1e-20), "1 - 1e-20");
  EXPECT_EQ(complement_text(1), "0");
}

}  // namespace
}  // namespace ninefold::testing
