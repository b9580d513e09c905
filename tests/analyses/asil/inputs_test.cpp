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

TEST(AsilInputs, ATaskRunsOnlyWhereItsOwnWcetAllows) {
  const Model model =
      parse_model(R"(processors: [{name: A, failure_rate: 1e-6}, {name: B, failure_rate: 1e-3}]
tasks: [{name: t, asil: A, wcet: {B: 100}, levels: {A: {cost: 1, wcet: 2}}}])");
  AsilResult found = asil(model, {.reliability = 0.9});
  EXPECT_EQ(found.tasks[0].replicas[0].processor, 1U);
  EXPECT_EQ(found.ignored.at(0).key, "wcet");
  found.tasks[0].replicas[0].processor = 0;
  EXPECT_TRUE(breaks_only(check(model, found).violations, "placement"));
}

}  // namespace
}  // namespace ninefold::testing
