#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(FpgaFront, GivesWayToASearchThatRepeatsOnEveryBackEnd) {
  const Model model = generate({.kind = ModelKind::fpga, .tasks = 40});
  const FpgaOptions options{.prefetch = true, .effort = 0.002};
  const FpgaResult result = fpga(model, options, Executor::cpu(2));
  EXPECT_FALSE(result.exact);
  EXPECT_GT(result.front.size(), 50);
  for (const Executor& executor : {Executor::cpu(1), Executor::reference()}) {
    EXPECT_EQ(render(model, fpga(model, options, executor), OutputFormat::csv),
              render(model, result, OutputFormat::csv));
  }
  EXPECT_FALSE(fpga(model, {.control = {.time_limit_seconds = 0}}).complete);
}

}  // namespace
}  // namespace ninefold::testing
