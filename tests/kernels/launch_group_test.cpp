#include "kernels/launch_group.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <thread>

namespace ninefold::testing {
namespace {

using Requests = std::span<const kernels::LaunchRequest* const>;

/// Tells each request how many shared its launch.
void count_sharers(Requests requests) {
  for (const kernels::LaunchRequest* request : requests)
    (*static_cast<std::vector<std::size_t>* const*>(request->parts))->push_back(requests.size());
}

void fail_launch(Requests /*requests*/) { throw kernels::DeviceError("lost", false); }

void run_members(kernels::LaunchGroup& group, int count, const std::function<void(int)>& work) {
  std::vector<std::jthread> threads;
  threads.reserve(count);
  for (int i = 0; i < count; ++i) threads.emplace_back([&, i] { group.take_part([&] { work(i); }); });
}

TEST(LaunchGroup, LaunchesOnceForAllThatAreLeftAndKeepsToItsCores) {
  kernels::Cores cores(2);
  kernels::LaunchGroup group(7, cores);
  group.leave();
  std::vector<std::vector<std::size_t>> sharers(6);
  std::atomic<int> computing = 0;
  run_members(group, 6, [&](int member) {
    std::vector<std::size_t>* own = &sharers[member];
    for (int round = 0; round <= member; ++round) {
      EXPECT_LE(++computing, 2);
      std::this_thread::yield();
      --computing;
      group.launch({.launch = count_sharers, .gpu = member % 2, .parts = &own});
    }
  });
  EXPECT_EQ(sharers[4], (std::vector<std::size_t>{3, 2, 2, 1, 1}));
  EXPECT_EQ(sharers[5], (std::vector<std::size_t>{3, 3, 2, 2, 1, 1}));
}

TEST(LaunchGroup, AFailureReachesJustThoseWhoseLaunchItWas) {
  kernels::Cores cores(1);
  kernels::LaunchGroup group(4, cores);
  run_members(group, 4, [&](int member) {
    std::vector<std::size_t> sharers;
    std::vector<std::size_t>* own = &sharers;
    if (member < 2) {
      EXPECT_THROW(group.launch({.launch = fail_launch}), kernels::DeviceError);
    } else if (member == 2) {
      group.launch({.launch = count_sharers, .parts = &own});
      EXPECT_EQ(sharers.at(0), 1);
    } else {
      EXPECT_TRUE(group.let_others_launch());
      EXPECT_FALSE(group.let_others_launch());
    }
  });
}

}  // namespace
}  // namespace ninefold::testing
