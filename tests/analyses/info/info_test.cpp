#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Info, TakesMeanWeightsAsWrittenAndNoEdgeTimes) {
  const ModelInfo summary = info(parse_model(R"(
processors: [{name: A, speed: 4}, {name: B}]
tasks: [{name: x, wcet: {A: 2, B: 4}}, {name: y, wcet: 5}, {name: z, wcet: 7}]
edges: [{from: x, to: y, time: 100}])"));
  EXPECT_EQ(summary.total_work, Time(15));
  EXPECT_EQ(summary.critical_path, Time(8));
  EXPECT_FALSE(info(parse_model("tasks: [{name: x}]")).total_work);
}

}  // namespace
}  // namespace ninefold::testing
