#include <array>

#include "host/analyses/fpga/space.hpp"
#include "ninefold/generate.hpp"
#include "tests/support/backends.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

using EvaluateDesigns = BackendTest;

TEST_P(EvaluateDesigns, MatchesThePlainSchedule) {
  for (const int designs : {0, 1, 31, 33, 1025}) {
    for (const int tasks : {1, 7, 24}) {
      Dice dice(designs + tasks);
      Model model = generate({.kind = ModelKind::fpga,
                              .seed = static_cast<std::uint64_t>(designs),
                              .tasks = tasks,
                              .wcet = Span{0, designs == 33 ? 3.0 : 500.0}});
      if (designs == 33) model.fpga.value().group_delay = 0;
      const Rate rate = std::array{1e-300, 0.0, 6e-11, 1e-3}.at(dice.between(0, 3));
      const analyses::fpga::Space space(model, Graph(model), {.prefetch = dice.one_in(2), .max_replicas = 8},
                                        designs == 1025 ? 6e-11 : rate);
      analyses::fpga::Counts counts;
      for (int i = 0; i < designs * tasks; ++i)
        counts.push_back(static_cast<std::uint8_t>(dice.between(1, space.most[i % tasks])));
      const std::vector<kernels::DesignFigures> expected =
          kernels::evaluate_designs(reference, space.problem, counts);
      const std::vector<kernels::DesignFigures> found = UNDER_TEST(evaluate_designs, space.problem, counts);
      ASSERT_EQ(found.size(), designs);
      for (int i = 0; i < designs; ++i) {
        EXPECT_EQ(found[i].makespan, expected[i].makespan);
        EXPECT_NEAR(found[i].failure, expected[i].failure, 1e-13 * expected[i].failure);
      }
    }
  }
}

FOR_EACH_BACKEND(EvaluateDesigns);

}  // namespace
}  // namespace ninefold::testing
