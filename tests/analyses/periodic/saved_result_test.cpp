#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

std::filesystem::path saved_case(const std::string& name) { return example("../tests/faults/" + name); }

TEST(PeriodicSavedResult, OpensIfOnlySomeProcessorsCouldBePlayed) {
  const Model model = read_model(saved_case("two-hyperperiods.csv"));
  Scratch scratch;
  for (const bool bound_only : {false, true}) {
    const std::string json =
        render(model, periodic(model, {.exposure_bound_only = bound_only}), OutputFormat::json);
    const Report page = report_file(model, scratch.write("r.json", json));
    EXPECT_TRUE(page.positive);
    EXPECT_EQ(page.verdict.find("differ"), std::string::npos);
  }
}

TEST(PeriodicSavedResult, AWrongVerdictOfTheReleaseGivesWayToTodays) {
  Model model = read_model(saved_case("interval-residual.yaml"));
  const std::filesystem::path saved = saved_case("interval-residual.released.json");
  const Report page = report_file(model, saved);
  EXPECT_FALSE(page.positive);
  EXPECT_TRUE(contains(page.verdict, {"is not met", "differs", "meets_requirements"}));
  model.tasks[0].wcet = 90;
  EXPECT_TRUE(refuses([&] { report_file(model, saved); }, {"another model"}));
}

TEST(PeriodicSavedResult, ARightVerdictOfTheReleaseOpensAsItIs) {
  const std::filesystem::path folder = example("../tests/released/40d6ef8");
  EXPECT_EQ(report_file(read_model(folder / "periodic-two-tasks.yaml"), folder / "periodic.json").verdict,
            "Met. All deadlines are met. The tightest deadline is that of task 't2', which takes up to 75 us "
            "of its 100 us.");
}

TEST(PeriodicSavedResult, AChangedVerdictIsRefused) {
  const Model model = read_model(saved_case("interval-residual.yaml"));
  Scratch scratch;
  const std::string json = replaced(render(model, periodic(model), OutputFormat::json),
                                    "\"meets_requirements\": false", "\"meets_requirements\": true");
  EXPECT_TRUE(refuses([&] { report_file(model, scratch.write("r.json", json)); }, {"was changed"}));
}

}  // namespace
}  // namespace ninefold::testing
