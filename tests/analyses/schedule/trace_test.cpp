#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Reports, OnlyAScheduleHasATrace) {
  const Scratch scratch;
  const std::string rest =
      example("two-tasks.yaml").string() + " --method bsh -o " + scratch.path("a.trace.json");
  EXPECT_TRUE(fails("ninefold pareto " + rest, 2, {"single schedule"}));
  EXPECT_EQ(shell("ninefold schedule --max-failure-rate 1 " + rest).code, 0);
  EXPECT_TRUE(contains(file_text(scratch.path("a.trace.json")), {"traceEvents"}));
}

TEST(Reports, ATraceIsInMicroseconds) {
  const Model model = read_model(example("two-tasks.yaml"));
  EXPECT_TRUE(
      contains(chrome_trace(model, read_schedule(example("two-tasks.routed.json"), model).schedule),
               {R"({"name": "X", "ph": "X", "pid": 1, "tid": 1, "cat": "replica", "ts": 0, "dur": 5000})",
                R"("args": {"name": "P1"})"}));
}

}  // namespace
}  // namespace ninefold::testing
