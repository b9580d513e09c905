#include "host/core/run.hpp"

#include <gtest/gtest.h>

namespace ninefold::testing {
namespace {

/// The steps that a meter lets pass, up to twice the longest grace.
std::size_t steps_granted(const WorkMeter& meter) {
  std::size_t steps = 0;
  finishes([&] {
    for (; steps < 2 * ninefold::Run::most_grace_steps; steps += 1000) meter.add(1000);
  });
  return steps;
}

TEST(Grace, BeginsWithTheStopAndIsBoundedInSteps) {
  std::atomic<bool> interrupt = false;
  const ninefold::Run run(Executor::reference(), {.interrupt = &interrupt});
  EXPECT_EQ(steps_granted(run.meter()), 2 * ninefold::Run::most_grace_steps);
  EXPECT_FALSE(run.cut_short());
  interrupt = true;
  const std::size_t steps = steps_granted(run.meter());
  EXPECT_GE(steps, ninefold::Run::least_grace_steps - 2 * WorkMeter::batch);
  EXPECT_LE(steps, ninefold::Run::most_grace_steps);
  EXPECT_TRUE(run.cut_short());
  EXPECT_EQ(steps_granted(run.meter()), 0);
}

TEST(Grace, IsNotUsedUpByDispensableWork) {
  const ninefold::Run run(Executor::reference(), {.time_limit_seconds = 0});
  const kernels::Context context = run.dispensable(100'000);
  EXPECT_LE(steps_granted(context.meter()), 100'000);
  EXPECT_TRUE(run.cut_short());
  EXPECT_GE(steps_granted(run.meter()), ninefold::Run::least_grace_steps - 200'000);
}

TEST(Grace, CountsTheWorkOfShortLivedMeters) {
  const ninefold::Run run(Executor::reference(), {.time_limit_seconds = 0});
  EXPECT_FALSE(finishes([&] {
    for (std::size_t steps = 0; steps <= ninefold::Run::most_grace_steps; steps += 4000) {
      const WorkMeter meter = run.meter();
      meter.add(1);
      meter.add(3999);
    }
  }));
}

}  // namespace
}  // namespace ninefold::testing
