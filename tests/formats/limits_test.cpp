#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Limits, ALongChainNeedsNoRecursion) {
  std::string chain = "30000\n";
  for (int i = 1; i <= 30'000; ++i) chain += std::to_string(i) + " 1 1 " + std::to_string(i - 1) + "\n";
  const Model model =
      parse_model(chain, {.processors = 2, .processor_failure_rate = 0.0, .link_failure_rate = 0.0});
  EXPECT_EQ(schedule(model, {.max_failure_rate = 0, .method = ScheduleMethod::bsh}).figures.makespan,
            Time(30'000));
  Scratch scratch;
  std::filesystem::resize_file(scratch.write("big.yaml", ""), (256U << 20U) + 1);
  EXPECT_TRUE(refuses([&] { read_model(scratch.path("big.yaml")); }, {"256 MiB"}));
}

}  // namespace
}  // namespace ninefold::testing
