#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Command, CtrlCGivesTheBestSoFar) {
  // The signal is sent once the command, and no longer the shell, catches it, as /proc tells.
  const Outcome outcome = shell(
      R"(sh -c '(until grep -q ninefold /proc/$$/comm && [ $((0x$(sed -n "s/SigCgt:\s*//p" /proc/$$/status) & 2)) != 0 ]; do sleep 0.02; done; kill -INT $$) &
exec ninefold schedule examples/brakes.yaml --max-failure-rate 1e-6/h --effort 1e6 --json')");
  EXPECT_EQ(outcome.code, 130);
  EXPECT_TRUE(contains(outcome.out, {"\"complete\": false", "\"feasible\": true"}));
}

}  // namespace
}  // namespace ninefold::testing
