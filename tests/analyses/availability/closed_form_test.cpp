#include <array>

#include "tests/analyses/availability/drone.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST_F(Drone, GivesTable1AndTheTie) {
  const std::array<std::array<double, 3>, 3> table{{{0.958570325199, 0.970192268080, 0.979894190761},
                                                    {0.98901, 0.98901, 0.98901},
                                                    {0.978033185592, 0.979012197790, 0.979012197790}}};
  for (std::size_t i = 0; i < 9; ++i)
    EXPECT_NEAR(available(i / 3, static_cast<Policy>(i % 3)), table[i / 3][i % 3], 1e-12) << i;
  text = replaced(text, "start: 9, end: 11", "start: 8, end: 10");
  EXPECT_NEAR(available(2, Policy::contain), 0.97902198801, 1e-12);
}

TEST_F(Drone, NamesTheCausesAndTheChanceOfASwitch) {
  const Model model = parse_model(text);
  const AvailabilityResult result = availability(model);
  EXPECT_TRUE(
      close_to(result.mode_switch_probability[Policy::firm].value(), 1 - 0.99 * 0.9999 * 0.99999, 1e-12));
  const std::vector<Cause>& causes = result.outputs[1].causes;
  ASSERT_EQ(causes.size(), 2);
  EXPECT_EQ(model.tasks[causes[0].task].name + model.tasks[causes[1].task].name, "AvoidVideo");
  EXPECT_TRUE(close_to(causes[1].unavailability.value(), 1e-3, 1e-14));
  Scratch scratch;
  const std::string saved = render(model, result, OutputFormat::json);
  EXPECT_EQ(render(model, read_availability(scratch.write("a.json", saved), model), OutputFormat::json),
            saved);
  EXPECT_TRUE(none(std::get<AvailabilityCheck>(check_file(model, scratch.path("a.json"))).violations));
  const std::string forged =
      scratch.write("b.json", replaced(saved, "\"availability\": 0.979", "\"availability\": 0.999"));
  EXPECT_TRUE(breaks_only(std::get<AvailabilityCheck>(check_file(model, forged)).violations, "figure"));
}

TEST(Availability, KeepsTinyAndCertainFiguresAndCountsVotes) {
  const auto lost = [](const std::string& keys) {
    return availability(
               parse_model("period: 9\nprocessors: [{name: c}]\ntasks: [{name: a, wcet: 1, " + keys + "}]"))
        .outputs.at(0)
        .unavailability[Policy::firm]
        .value();
  };
  EXPECT_TRUE(close_to(lost("overrun_probability: 1e-15"), 1e-15, 1e-14));
  EXPECT_EQ(lost("overrun_probability: 0"), 0);
  EXPECT_EQ(lost("overrun_probability: 1"), 1);
  EXPECT_TRUE(close_to(lost("overrun_probability: 0.2, replicas: 3"), 0.104, 1e-14));
  EXPECT_TRUE(close_to(lost("overrun_probability: 1e-100, firm: {m: 2, k: 4}"), 4e-300, 1e-12));
}

TEST(Availability, CountsATiedVoteAsLost) {
  const Model model = parse_model(
      "period: 9\nprocessors: [{name: c}]\ntasks: [{name: a, wcet: 1, overrun_probability: 0.2, replicas: "
      "4}]");
  // Four good replicas are a majority, and so are three.
  const double good = 0.8 * 0.8 * 0.8 * 0.8 + 4 * 0.8 * 0.8 * 0.8 * 0.2;
  EXPECT_TRUE(
      close_to(availability(model).outputs.at(0).unavailability[Policy::contain].value(), 1 - good, 1e-13));
}

}  // namespace
}  // namespace ninefold::testing
