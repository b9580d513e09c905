#include <algorithm>

#include "tests/support/backends.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

using RankSchemes = BackendTest;

TEST_P(RankSchemes, MatchesSortingOnTiesZerosAndRestrictedEcus) {
  for (const int tasks : {0, 1, 31, 33, 1025}) {
    for (const int ecus : {1, 2, 3, 4, 5, 9}) {
      Dice dice(tasks * 10 + ecus);
      kernels::SchemeBatch batch{tasks, ecus};
      batch.hazard.assign(batch.cell((tasks + 7) / 8 * 8, 0, 0), kernels::infinity);
      for (int task = 0; task < tasks; ++task) {
        batch.level.push_back(static_cast<std::uint8_t>(std::min(dice.between(0, 5), 3)));
        // Tasks of a smaller model lack the last ECUs.
        const int usable = dice.one_in(4) ? dice.between(1, ecus) : ecus;
        const bool ties = dice.one_in(2);
        for (int cell = 0; cell < 4 * usable; ++cell) {
          if (!dice.one_in(6))
            batch.hazard[batch.cell(task, cell % 4, cell / 4)] =
                ties ? 0.01 * dice.between(0, 5) : dice.power_of_ten(-4, 0);
        }
      }
      EXPECT_TRUE(UNDER_TEST(rank_schemes, batch) == kernels::rank_schemes(reference, batch))
          << tasks << " tasks, " << ecus << " ECUs";
    }
  }
}

FOR_EACH_BACKEND(RankSchemes);

}  // namespace
}  // namespace ninefold::testing
