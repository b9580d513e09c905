#include <algorithm>

#include "host/analyses/fpga/space.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

TEST(FpgaFront, EqualsFullEnumerationUpToNineTasks) {
  for (int seed = 0; seed < 54; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const int tasks = 1 + seed / 6;
    Model model = generate({.kind = ModelKind::fpga,
                            .seed = static_cast<std::uint64_t>(seed),
                            .tasks = tasks,
                            .edge_probability = dice.real(0, 0.6)});
    if (seed % 3 == 0) model.fpga.value().columns = dice.between(12, 30);
    if (seed % 5 == 0) model.tasks[0].wcet = 0;
    if (seed % 7 == 0) model.tasks.back().wcet = 100.0 / 3;
    const FpgaOptions options{.prefetch = seed % 2 == 0, .max_replicas = tasks < 7 ? 4 : 3};
    const analyses::fpga::Space space(model, Graph(model), options, model.fpga.value().upset_rate.value());
    analyses::fpga::Counts all;
    for (analyses::fpga::Counts counts(tasks, 1); counts.back() <= space.most.back();) {
      all.insert(all.end(), counts.begin(), counts.end());
      for (int i = 0; ++counts[i] > space.most[i] && i + 1 < tasks; ++i) counts[i] = 1;
    }
    std::vector<kernels::DesignFigures> figures =
        kernels::evaluate_designs({Backend::reference}, space.problem, all);
    std::sort(figures.begin(), figures.end(), [](const auto& a, const auto& b) {
      return std::tie(a.makespan, a.failure) < std::tie(b.makespan, b.failure);
    });
    std::vector<kernels::DesignFigures> expected;
    for (const kernels::DesignFigures& each : figures) {
      if (expected.empty() || each.failure < expected.back().failure * (1 - 1e-12)) expected.push_back(each);
    }
    const FpgaResult result = fpga(model, options);
    EXPECT_TRUE(result.exact);
    ASSERT_EQ(result.front.size(), expected.size());
    for (std::size_t i = 0; i < expected.size(); ++i) {
      EXPECT_EQ(result.front[i].figures.makespan, Time(expected[i].makespan / space.time_scale));
      EXPECT_TRUE(close_to(result.front[i].figures.failure_probability.value(), expected[i].failure, 1e-12));
    }
  }
}

}  // namespace
}  // namespace ninefold::testing
