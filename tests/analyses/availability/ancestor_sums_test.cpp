#include <algorithm>
#include <cmath>

#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Availability, SumsOverAncestorsOfALargeGraphAsAPlainWalkDoes) {
  Model model = generate({.kind = ModelKind::availability, .tasks = 600, .processors = 4});
  for (Task& task : model.tasks) task.overrun_probability = task.wcet_hi ? 0 : task.overrun_probability;
  const AvailabilityResult result = availability(model);
  ASSERT_GT(result.outputs.size(), 50);
  for (const OutputAvailability& output : result.outputs) {
    std::vector<bool> needed(600);
    needed[output.task] = true;
    std::for_each(model.edges.rbegin(), model.edges.rend(),
                  [&](const Edge& edge) { needed[edge.from] = needed[edge.from] || needed[edge.to]; });
    double hazard = 0;
    for (std::size_t t = 0; t < 600; ++t)
      hazard -= needed[t] ? std::log1p(-model.tasks[t].overrun_probability.value().value()) : 0;
    EXPECT_TRUE(close_to(output.unavailability[Policy::contain].value(), -std::expm1(-hazard), 1e-12));
  }
}

}  // namespace
}  // namespace ninefold::testing
