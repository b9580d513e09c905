#include <cmath>

#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(ScheduleOptions, AreRefusedIfTheyMakeNoSense) {
  const Model model = read_model(example("two-tasks.yaml"));
  const auto with = [&](const ScheduleOptions& options) {
    return [&model, options] { schedule(model, options); };
  };
  EXPECT_TRUE(refuses(with({}), {"--max-failure-rate"}));
  EXPECT_TRUE(refuses(with({.max_failure_rate = 1, .max_failure_probability = 1}), {"exclude"}));
  EXPECT_TRUE(refuses(with({.max_failure_rate = -1}), {"negative"}));
  EXPECT_TRUE(refuses(with({.max_failure_rate = NAN}), {"finite"}));
  EXPECT_TRUE(refuses(with({.max_failure_probability = 1.2}), {"0 to 1"}));
  EXPECT_TRUE(refuses(with({.deadline = -1}), {"deadline"}));
  EXPECT_TRUE(refuses(with({.max_failure_rate = 1, .max_replicas = 9}), {"8 replicas"}));
  EXPECT_TRUE(refuses(with({.max_failure_rate = 1, .effort = 0}), {"effort"}));
  EXPECT_TRUE(schedule(model, {.max_failure_probability = 1}).feasible);
  EXPECT_FALSE(schedule(model, {.max_failure_probability = 0}).feasible);
}

}  // namespace
}  // namespace ninefold::testing
