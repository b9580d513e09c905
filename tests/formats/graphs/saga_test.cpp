#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Saga, JoinsBothDirectionsAndDropsSelfLinks) {
  const Model model = parse_model(
      R"({"task_graph": {"tasks": [{"name": "a", "cost": 6}], "dependencies": []}, "network": {"nodes": [{"name": "n", "speed": 3}, {"name": "m", "speed": 1}],
"edges": [{"source": "n", "target": "n", "speed": Infinity}, {"source": "m", "target": "n", "speed": 2}, {"source": "n", "target": "m", "speed": 5}]}})");
  ASSERT_EQ(model.links.size(), 1);
  EXPECT_EQ(model.links[0].bandwidth, 2);
  EXPECT_EQ(wcet_on(model, model.tasks[0].wcet, 0), 2);
}

}  // namespace
}  // namespace ninefold::testing
