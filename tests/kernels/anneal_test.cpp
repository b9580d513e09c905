#include "kernels/anneal.hpp"
#include "tests/kernels/anneal_case.hpp"
#include "tests/support/backends.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"
#include "tests/support/vehicles.hpp"

namespace ninefold::testing {
namespace {

class Anneal : public BackendTest {
 protected:
  /// Gives how many chains left their start. Each design must be a valid schedule.
  int expect_references_chains(const AnnealCase& given, const std::vector<kernels::AnnealJob>& jobs) {
    const std::vector<kernels::FlatDesign> starts(jobs.size(), given.start);
    const std::vector<kernels::FlatDesign> found = UNDER_TEST(anneal, given.packing.problem, jobs, starts);
    EXPECT_TRUE(found == kernels::anneal(reference, given.packing.problem, jobs, starts));
    int moved = 0;
    for (const kernels::FlatDesign& design : found) {
      const Schedule schedule = given.packing.schedule_of(design);
      EXPECT_TRUE(none(check_layout(given.model, schedule).violations));
      EXPECT_TRUE(given.request.tolerate == 0 || tolerates(given.model, schedule, 1));
      moved += design == given.start ? 0 : 1;
    }
    return moved;
  }
};

TEST_P(Anneal, IncrementalChainsMatchFullRecomputation) {
  int moved = 0;
  // The emulator takes minutes for the larger ones.
  const int seeds = GetParam().backend == Backend::cuda && !GetParam().on_host ? 3 : 9;
  for (std::uint64_t seed = 0; std::cmp_less(seed, seeds); ++seed) {
    SCOPED_TRACE(seed);
    const AnnealCase direct(vehicle(seed, 2 + 2 * static_cast<int>(seed), 4, static_cast<Wiring>(seed % 3)),
                            1, false, GoalKind::failure_per_hour);
    const int blocks = direct.packing.problem.blocks;
    moved += expect_references_chains(
        direct,
        {{.steps = 150, .time_scale = 5, .seed = seed},
         {.limit = 1e-11, .steps = 100, .time_scale = 5, .blocks = blocks, .stream = 1, .seed = seed},
         {.deadline = 80, .steps = 100, .time_scale = 5, .blocks = blocks, .stream = 2, .seed = seed}});
    // These have ties, zeros and parts that cannot be used.
    const AnnealCase wild(wild_model(seed, 12, 4, false), 0, seed % 2 == 0, GoalKind::failure_probability);
    moved += expect_references_chains(wild, {{.limit = 1e-3, .steps = 150, .time_scale = 8, .seed = seed}});
  }
  EXPECT_GT(moved, 3 * seeds - 4);
}

TEST_P(Anneal, TakesAwkwardNumbersOfChains) {
  const AnnealCase given(vehicle(1, 3, 3, Wiring::ring, 0), 1, false, std::nullopt);
  for (const int count : {0, 1, 31, 33, 1025}) {
    std::vector<kernels::AnnealJob> jobs(count, {.steps = 3});
    for (int i = 0; i < count; ++i) jobs[i].stream = i;
    expect_references_chains(given, jobs);
  }
}

TEST_P(Anneal, EndsAfterAStop) {
  const AnnealCase given(vehicle(1, 9, 4, Wiring::ring), 1, false, std::nullopt);
  const std::vector<kernels::AnnealJob> jobs{{.steps = 1'000'000'000'000}};
  context.should_stop = [] { return true; };
  const std::vector<kernels::FlatDesign> found =
      UNDER_TEST(anneal, given.packing.problem, jobs, std::vector(1, given.start));
  EXPECT_TRUE(tolerates(given.model, given.packing.schedule_of(found.at(0)), 1));
}

FOR_EACH_BACKEND(Anneal);

}  // namespace
}  // namespace ninefold::testing
