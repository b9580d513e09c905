#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Availability, PreemptsWhereASafeSwitchDemandsItOrSaysWhyNot) {
  const std::string tasks =
      "processors: [{name: c}]\ntasks: [{name: long, wcet: 11, period: 20}, {name: h, wcet: 2, wcet_hi: 4, "
      "period: 5}]";
  const Model model = parse_model(tasks);
  const AvailabilityResult result = availability(model);
  EXPECT_GT(result.tables.lo.size(), 5);
  EXPECT_TRUE(none(check(model, result).violations));
  EXPECT_TRUE(contains(availability(parse_model(replaced(tasks, "11", "13"))).shortfall.value().reason,
                       {"LO table", "need 21", "'long'"}));
  EXPECT_TRUE(contains(
      availability(parse_model(replaced(tasks, "wcet_hi: 4", "wcet_hi: 6"))).shortfall.value().reason,
      {"HI table", "'h'", "deadline is 5"}));
  EXPECT_TRUE(refuses([&] { availability(parse_model("criticality_levels: 3\n" + tasks)); },
                      {"3 criticality levels"}));
}

}  // namespace
}  // namespace ninefold::testing
