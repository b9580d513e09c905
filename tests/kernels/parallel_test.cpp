#include "kernels/parallel.hpp"

#include <gtest/gtest.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <vector>

namespace ninefold::testing {
namespace {

TEST(ParallelFor, DoesAllItsWorkWithinACancelledTaskGroup) {
  std::vector<int> visits(1000);
  tbb::task_group group;
  group.run_and_wait([&] {
    group.cancel();
    kernels::parallel_for({.threads = 2}, visits.size(), [&](std::size_t i) { ++visits[i]; });
  });
  EXPECT_EQ(std::count(visits.begin(), visits.end(), 1), 1000);
}

TEST(ParallelFor, PassesOnAnException) {
  const auto body = [](std::size_t i) {
    if (i == 7) throw kernels::Abandoned();
  };
  EXPECT_THROW(kernels::parallel_for({.threads = 2}, 100, body), kernels::Abandoned);
}

}  // namespace
}  // namespace ninefold::testing
