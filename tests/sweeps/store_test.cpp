#include "tests/support/helpers.hpp"
#include "tests/sweeps/sweep.hpp"

namespace ninefold::testing {
namespace {

TEST_F(Sweep, AChangedPlanComputesOnlyWhatIsNew) {
  run(goals);
  const std::string first = exported();
  EXPECT_EQ(run(goals).reused, 18);
  EXPECT_EQ(exported(), first);
  EXPECT_EQ(run(replaced(replaced(goals, "[1e-3, 1e-6,", "[1e-6, 0.001, 1e-5,"), "to: 3", "to: 4")).computed,
            32 - 18);
}

TEST_F(Sweep, AModelIsKnownByItsContent) {
  const std::string plan = "analysis: info\nmodels: ['m-*']";
  scratch.write("m-1.yaml", "name: m\ntasks: [{name: a, wcet: 1}]");
  EXPECT_EQ(run(plan).computed, 1);
  scratch.write("m-1.yaml", "name: m\ntasks: [{name: a, wcet: 2}]");
  scratch.write("m-2.json", R"({"tasks": [{"wcet": 1.0, "name": "a"}], "name": "m"})");
  EXPECT_EQ(run(plan).computed, 1);
  EXPECT_TRUE(contains(exported(), {"m-1.yaml,feasible,1,0,0,2,2,,\nm-2.json,feasible,1,0,0,1,1,"}));
}

TEST_F(Sweep, RefusesAStoreOfALaterFormat) {
  run(goals);
  std::string bytes = file_text(store);
  // The last byte of SQLite's user version.
  bytes.at(63) = 2;
  store = scratch.write("later.sqlite", bytes);
  EXPECT_TRUE(refuses([&] { run(goals); }, {"format 2"}));
}

}  // namespace
}  // namespace ninefold::testing
