#include "tests/cli/two_tasks.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Command, PrintsATableWithUnits) {
  const Outcome outcome = shell(two_tasks + "--max-failure-rate 0.036/h");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_TRUE(contains(outcome.out, {"at most 1e-8/ms", " ms\n", "per iteration", "P1 0 to 5, P2 0 to 5"}));
  EXPECT_EQ(outcome.err, "");
}

TEST(Command, SavesWhatCheckAccepts) {
  const Scratch scratch;
  const std::string saved = scratch.path("s.json");
  const Outcome outcome = shell(two_tasks + "--max-failure-probability 1e-6 -o " + saved);
  EXPECT_EQ(outcome.out, "");
  EXPECT_TRUE(contains(file_text(saved),
                       {"\"format\": 1", "\"kind\": \"schedule\"", "\"goal\": 1e-06", "\"lower_bound\""}));
  EXPECT_TRUE(contains(shell("ninefold check examples/two-tasks.yaml --json " + saved).out,
                       {"\"valid\": true", "\"violations\": []"}));
  EXPECT_TRUE(
      fails("ninefold check examples/two-tasks.yaml --link-failure-rate 1 " + saved, 1, {"over the goal"}));
}

TEST(Command, PrintsTheCurveInTheOrderOfItsGoals) {
  const Outcome outcome = shell("ninefold pareto examples/two-tasks.yaml --goals 1e-30,1e-3,1e-7 --csv");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_TRUE(outcome.out.starts_with(
      "goal,feasible,on_front,makespan,failure_rate,failure_probability,mean_replicas\n"
      "1e-30,false,false,,,,\n0.001,true,true,13,"))
      << outcome.out;
}

}  // namespace
}  // namespace ninefold::testing
