#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(AsilInputs, NameWhatIsMissing) {
  const auto run = [](const std::string& tasks) {
    return [=] {
      asil(parse_model("processors: [{name: u, failure_rate: 1}]\ntasks: " + tasks), {.front = true});
    };
  };
  EXPECT_TRUE(refuses(run("[{name: a, wcet: 1}]"), {"line 2", "'a'", "no levels"}));
  EXPECT_TRUE(refuses(run("[{name: a, levels: {B: {cost: 1, wcet: 1}}}]"), {"'a'", "no scheme of ASIL D"}));
  EXPECT_EQ(
      asil(parse_model("processors: [{name: u, failure_rate: 1}]\ntasks: [{name: a, asil: QM, wcet: 1}]"),
           {.front = true})
          .tasks[0]
          .scheme,
      "QM");
}

}  // namespace
}  // namespace ninefold::testing
