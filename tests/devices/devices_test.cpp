#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Command, ListsVerifiedBackEnds) {
  const Outcome outcome = shell("ninefold devices --csv");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_TRUE(contains(outcome.out, {"reference,true,true", "cpu,true,true", "\ncuda,"}));
}

}  // namespace
}  // namespace ninefold::testing
