#include <fmt/format.h>

#include "host/sweeps/results.hpp"
#include "tests/support/helpers.hpp"
#include "tests/sweeps/sweep.hpp"

namespace ninefold::testing {
namespace {

TEST_F(Sweep, ShardsCoverEachJobOnceHoweverTheyAreNumbered) {
  for (const int base : {0, 1}) {
    store = scratch.path(fmt::format("{}.sqlite", base));
    std::int64_t jobs = 0;
    for (int i = 0; i < 7; ++i) {
      const SweepResult counts = run(goals, {.shard = {i + base, 7}});
      EXPECT_EQ(counts.computed, counts.jobs);
      jobs += counts.jobs;
    }
    EXPECT_EQ(jobs, 18);
  }
  const sweeps::Plan wide(
      scratch.write("wide.yaml", replaced(goals, "[1e-3, 1e-6, 1e-40]", "{from: 1, to: 10000}")));
  EXPECT_EQ(wide.job_count({0, 2}) + wide.job_count({1, 2}), 60'000);
}

TEST_F(Sweep, RefusesABadPlanAndAFileThatIsNoStore) {
  EXPECT_TRUE(refuses([&] { run(replaced(goals, "method", "metod")); }, {"plan.yaml:3", "'method'"}));
  EXPECT_TRUE(refuses([&] { run(replaced(goals, "1e-6", "0.001")); }, {"plan.yaml:3", "twice"}));
  EXPECT_TRUE(refuses([&] { run(replaced(goals, "bsh-4", "bsh-5")); }, {"plan.yaml:2", "bsh-6"}));
  EXPECT_TRUE(
      refuses([&] { run("analysis: info\nmodels: [none-*.yaml]"); }, {"plan.yaml:2", "no file matches"}));
  EXPECT_FALSE(std::filesystem::exists(store));
  const std::string notes(200, 'x');
  store = scratch.write("notes.txt", notes);
  EXPECT_TRUE(refuses([&] { run(goals); }, {"notes.txt", "store"}));
  EXPECT_EQ(file_text(store), notes);
}

}  // namespace
}  // namespace ninefold::testing
