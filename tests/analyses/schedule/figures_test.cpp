#include "tests/analyses/schedule/both_methods.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST_P(BothMethods, OneTaskOnTwoProcessors) {
  const ScheduleResult result = run(two_processors + "tasks: [{name: x, wcet: 5}]", 1e-9);
  EXPECT_TRUE(close_to(result.figures.failure_rate.value(), 2.49987500677e-10, 1e-11));
}

TEST_P(BothMethods, TinyProbabilitiesKeepTheirDigits) {
  const auto probability = [](const std::string& rate, const std::string& unit) {
    return run("time_unit: " + unit + "\nprocessors: [{name: A, failure_rate: " + rate +
                   "}]\ntasks: [{name: x, wcet: 1 ms}]",
               1)
        .figures.failure_probability.value();
  };
  EXPECT_TRUE(close_to(probability("1e-9/h", "ms"), 1e-9 / 3.6e6, 1e-14));
  EXPECT_EQ(probability("1 FIT", "ms"), probability("1e-9/h", "ms"));
  EXPECT_TRUE(close_to(probability("1 FIT", "s"), probability("1 FIT", "ms"), 1e-15));
  EXPECT_EQ(probability("1e-17", "ms"), 1e-17);
  EXPECT_EQ(probability("1e-300", "ms"), 1e-300);
  EXPECT_EQ(probability("0", "ms"), 0);
}

}  // namespace
}  // namespace ninefold::testing
