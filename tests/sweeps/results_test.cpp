#include <fmt/format.h>

#include "host/sweeps/results.hpp"
#include "tests/support/helpers.hpp"
#include "tests/sweeps/sweep.hpp"

namespace ninefold::testing {
namespace {

TEST_F(Sweep, SummarisesByGroup) {
  for (const int wcet : {1, 2, 6})
    scratch.write(fmt::format("m{}.yaml", wcet), fmt::format("tasks: [{{name: a, wcet: {}}}]", wcet));
  run("analysis: schedule\nmodels: m?.yaml\nsettings: {processors: 1, processor-failure-rate: 1e-3, "
      "max-failure-rate: [1, 1e-9]}\nfigures: [makespan]");
  EXPECT_EQ(exported({.view = SweepView::summary, .group_by = {"max-failure-rate"}}),
            "max_failure_rate,jobs,failed,share_feasible,makespan_mean,makespan_sd,ignored\n"
            "1,3,0,1,3,2.6457513110645907,\n1e-9,3,0,0,,,\n");
}

TEST_F(Sweep, MeasuresFrontsByTheShareOfTheBoxThatTheyDominate) {
  // The box is 11 by 11, in cost and in decades.
  const std::vector<double> volumes = sweeps::hypervolumes({{{10, 1e-10}, {0, 1}, {5, 1e-5}}, {{10, 1}}, {}});
  EXPECT_NEAR(volumes[0], (11 * 1 + 6 * 5 + 1 * 5) / 121.0, 1e-12);
  EXPECT_NEAR(volumes[1], 1 / 121.0, 1e-12);
  EXPECT_EQ(volumes[2], 0);
  run("analysis: fpga\nmodels: " + example("virtex5.yaml").string());
  EXPECT_EQ(csv_rows(exported({SweepView::fronts})).size(),
            fpga(read_model(example("virtex5.yaml"))).front.size());
}

}  // namespace
}  // namespace ninefold::testing
