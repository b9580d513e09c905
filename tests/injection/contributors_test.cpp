#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Simulate, NamesTheWeakComponentAndRepeatsAtAnyThreadCount) {
  const Model model = read_model(example("two-tasks.yaml"));
  Schedule lone_y = read_schedule(example("two-tasks.routed.json"), model).schedule;
  lone_y.replicas.pop_back();
  lone_y.transfers.pop_back();
  const SimulateResult result = simulate(model, lone_y, {}, Executor::cpu(1));
  EXPECT_TRUE(contains(render(model, result, OutputFormat::table), {"Y 100%", "P4 14%", "P3-P4 86%"}));
  EXPECT_EQ(render(model, simulate(model, lone_y, {}, Executor::cpu(2)), OutputFormat::json),
            render(model, result, OutputFormat::json));
}

}  // namespace
}  // namespace ninefold::testing
