#include <algorithm>

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

TEST(Convert, RoundTripsEveryBitAndName) {
  const std::vector<std::string> names{
      "<b>&\"x",          "=1+1", "制動", "no", "1e3", "007", "a: b #c", "~", " pad ", "tab\there",
      "\u2028\u0085\x7F", "<<"};
  for (int seed = 0; seed < 60; ++seed) {
    Model model = seed < 30 ? wild_model(seed, 12, 4, seed % 3 == 0)
                            : generate({.kind = static_cast<ModelKind>(seed % 5),
                                        .seed = static_cast<std::uint64_t>(seed),
                                        .tasks = 12});
    for (std::size_t i = 0; i < names.size(); ++i) model.tasks[i].name = names[i];
    if (!model.processors.empty()) model.processors[0].name = names[seed % names.size()];
    model.tasks[0].overrun_probability = 1e-15;
    model.tasks[1].fault_tolerance = {ToleranceKind::recovery_block, 2, std::nullopt, 0.1, 1.0 / 3, 0.99};
    const std::string json = render(model, ModelFormat::json);
    EXPECT_EQ(render(parse_model(json), ModelFormat::json), json);
    EXPECT_EQ(render(parse_model(render(model, ModelFormat::yaml)), ModelFormat::json), json);
    EXPECT_EQ(parse_model(json).tasks[0].overrun_probability, Probability(1e-15));
    const Model drawn = parse_model(render(model, ModelFormat::dot));
    EXPECT_TRUE(std::ranges::equal(drawn.tasks, model.tasks, {}, &Task::name, &Task::name));
    EXPECT_EQ(info(drawn).critical_path, info(model).critical_path);
  }
  Model drone = read_model(example("uav.yaml"));
  for (std::size_t i = 0; i < 3; ++i) drone.tasks[4 + i].name = names[i];
  EXPECT_TRUE(
      contains(export_prism(drone, availability(drone)).automaton, {"// <b>&\"x\n", "// =1+1\n", "'制動'"}));
}

}  // namespace
}  // namespace ninefold::testing
