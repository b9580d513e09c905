#include <algorithm>

#include "host/analyses/schedule/constructions.hpp"
#include "kernels/common/numeric.hpp"
#include "tests/kernels/packed.hpp"
#include "tests/support/backends.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

using kernels::infinity;
using kernels::Timetable;

class Search : public BackendTest {
 protected:
  /// Gives how many chains left their start.
  int expect_references_chains(const Model& model, const std::vector<kernels::SearchJob>& jobs) {
    const analyses::schedule::Packed packed = packed_for(model, 3);
    const Timetable start = analyses::schedule::construct(reference, packed, Graph(model)).front();
    const std::vector<Timetable> starts(jobs.size(), start);
    const std::vector<Timetable> expected = kernels::search(reference, packed.problem, jobs, starts);
    const std::vector<Timetable> found = UNDER_TEST(search, packed.problem, jobs, starts);
    EXPECT_TRUE(found == expected);
    return static_cast<int>(
        std::count_if(found.begin(), found.end(), [&](const Timetable& table) { return table != start; }));
  }
};

TEST_P(Search, ChainsMatchThoseTimedLaneByLane) {
  int moved = 0;
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Model model = wild_model(seed, dice.between(1, 26), dice.between(1, 6), false);
    const auto base = static_cast<std::uint64_t>(seed);
    moved += expect_references_chains(
        model,
        {{.rate = dice.power_of_ten(-8, -3), .batches = 30, .time_scale = 8, .seed = base},
         {.hazard = dice.power_of_ten(-6, -1), .batches = 20, .time_scale = 8, .seed = base, .stream = 1},
         {.hazard = infinity, .deadline = 120, .batches = 20, .time_scale = 8, .seed = base, .stream = 2}});
  }
  EXPECT_GT(moved, 20);
}

TEST_P(Search, WindowsOfALongTimetableMatchToo) {
  const int seeds = GetParam().backend == Backend::cuda ? 1 : 6;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = wild_model(seed, 700, 3 + seed);
    ASSERT_LT(kernels::steps_timed(static_cast<int>(model.tasks.size() + 2 * model.edges.size()), 100), 1000);
    EXPECT_GT(
        expect_references_chains(model, {{.rate = 1e-7, .batches = 30, .time_scale = 8},
                                         {.hazard = infinity, .batches = 30, .time_scale = 8, .stream = 1}}),
        0);
  }
}

TEST_P(Search, TakesAwkwardNumbersOfChains) {
  for (const int count : {0, 1, 31, 33, 1025}) {
    std::vector<kernels::SearchJob> jobs(count, {.rate = 1e-6, .batches = count > 100 ? 1 : 3});
    for (int i = 0; i < count; ++i) jobs[i].stream = i;
    expect_references_chains(wild_model(7, 3, 3), jobs);
  }
}

TEST_P(Search, GivesItsStartBackAfterAStop) {
  const Model model = wild_model(3, 12, 4);
  const analyses::schedule::Packed packed = packed_for(model, 3);
  const std::vector<Timetable> starts{analyses::schedule::construct(reference, packed, Graph(model)).front()};
  const std::vector<kernels::SearchJob> jobs{{.rate = 1e-9, .batches = 1'000'000'000}};
  context.should_stop = [] { return true; };
  EXPECT_TRUE(UNDER_TEST(search, packed.problem, jobs, starts) == starts);
}

FOR_EACH_BACKEND(Search);

}  // namespace
}  // namespace ninefold::testing
