#include <cmath>

#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Validate, RefusesBadNumbersInAModelBuiltInCode) {
  const auto with = [](const std::function<void(Model&)>& change) {
    return [change] {
      Model model = read_model(example("two-tasks.yaml"));
      change(model);
      schedule(model, {.max_failure_rate = 1});
    };
  };
  EXPECT_TRUE(refuses(with([](Model& m) { m.processors[1].failure_rate = -1; }),
                      {"'P2'", "failure_rate", "negative"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.links[0].failure_rate = NAN; }), {"'P1-P2'", "finite"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.tasks[0].wcet = INFINITY; }), {"'X'", "wcet", "finite"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.tasks[0].wcet = 1e308; }), {"'X'", "1e100"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.edges[0].time = -3; }), {"'X' -> 'Y'", "negative"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.tasks[1].overrun_probability = 1.2; }), {"'Y'", "0 to 1"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.edges[0].to = 9; }), {"out of range"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.processors[0].speed = 0; }), {"speed"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.links[0].connects = {1, 1}; }), {"each once"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.processors.resize(257); }), {"256 processors"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.links[2].failure_rate.reset(); }), {"--link-failure-rate"}));
  EXPECT_TRUE(
      refuses(with([](Model& m) { m.processors[2].failure_rate.reset(); }), {"--processor-failure-rate"}));
}

TEST(Validate, ListsJustTheTasksOfACycle) {
  Model model;
  for (std::size_t t = 0; t < 200; ++t) {
    model.tasks.push_back({"t" + std::to_string(t), 1});
    if (t > 0) model.edges.push_back({t - 1, t});
  }
  model.edges.push_back({102, 100});
  EXPECT_TRUE(refuses([&] { validate(model); }, {"cycle: 't100' -> 't101' -> 't102' -> 't100';"}));
}

TEST(Validate, AFirmTaskNeedsAtMostAllJobsOfItsWindow) {
  EXPECT_EQ(parse_model("tasks: [{name: a, firm: {m: 3, k: 3}}]").tasks[0].firm.value().m, 3);
  EXPECT_TRUE(refuses_model("tasks: [{name: a, firm: {m: 4, k: 3}}]", {"'a'", "firm.m"}));
}

}  // namespace
}  // namespace ninefold::testing
