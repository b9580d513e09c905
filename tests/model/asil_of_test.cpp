#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(AsilOf, FollowsTable2) {
  // Rows are S1 E1 to S3 E4, columns C1 to C3.
  const std::string table =
      "--- --- --A -AB "
      "--- --A -AB ABC "
      "--A -AB ABC BCD ";
  for (int i = 0; i < 36; ++i)
    EXPECT_EQ("-ABCD"[static_cast<int>(asil_of(i / 12 + 1, i / 3 % 4 + 1, i % 3 + 1))],
              table[i / 3 * 4 + i % 3])
        << i;
  EXPECT_EQ(asil_of(3, 4, 0), Asil::QM);
  EXPECT_EQ(parse_model("tasks: [{name: a, severity: S2, exposure: e4, controllability: 2}]").tasks[0].asil,
            Asil::B);
  EXPECT_TRUE(refuses_model("tasks: [{name: a, asil: A, severity: 3, exposure: 4, controllability: 3}]",
                            {"ASIL D instead"}));
  EXPECT_TRUE(
      refuses_model("tasks: [{name: a, severity: 3, exposure: 4}]", {"'controllability' is missing"}));
}

}  // namespace
}  // namespace ninefold::testing
