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

TEST_F(Sweep, AStoredResultHidesNoColumnThatWasNotRead) {
  scratch.write("a.csv", "name,wcet,period\nt,4,10\n");
  scratch.write("b.csv", "name,wcet,period,suspension\nt,4,10,5\n");
  scratch.write("c.csv", "name,wcet,period,wobble\nt,4,10,5\n");
  run("analysis: periodic\nmodels: a.csv");
  run("analysis: periodic\nmodels: [a.csv, b.csv, c.csv]");
  const auto rows = csv_rows(exported());
  EXPECT_EQ(rows.at(0).at("conditional"), "0");
  EXPECT_EQ(rows.at(1).at("status"), "failed");
  EXPECT_TRUE(contains(rows.at(1).at("reason"), {"suspension"}));
  EXPECT_EQ(rows.at(2).at("conditional"), "1");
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
