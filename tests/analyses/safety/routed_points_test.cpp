#include "host/faults/routed_points.hpp"

#include "host/faults/figures.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

TEST(RoutedPoints, AreThoseOfTheFaultTree) {
  int compared = 0;
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    Model model = wild_model(seed, dice.between(2, 9), dice.between(2, 7));
    const Schedule routed =
        schedule(model, {.max_failure_probability = dice.power_of_ten(-7, -2), .method = ScheduleMethod::bsh})
            .schedule;
    if (routed.replicas.empty()) continue;
    for (Task& task : model.tasks) task.safety_related = seed % 2 == 0 || dice.one_in(3);
    for (Processor& processor : model.processors) processor.coverage = dice.one_in(2) ? 1 : 0.9;
    model.common_causes.push_back({"supply", {{PartKind::processor, 0}, {PartKind::processor, 1}}});
    model.common_causes.push_back({"harness", {{PartKind::link, model.links.size() - 1}}});
    const std::optional<FaultFigures> quick = faults::routed_tolerance(model, Graph(model), routed);
    if (!quick) continue;
    const faults::Circuit circuit = faults::permanent_circuit(model, routed, {});
    const kernels::Context context;
    faults::CutSetSearch search(context, circuit);
    const FaultFigures full = faults::tolerance_figures(model, circuit, search);
    EXPECT_TRUE(quick->single_points == full.single_points);
    EXPECT_TRUE(quick->undetected_single_points == full.undetected_single_points);
    EXPECT_EQ(quick->tolerates, full.tolerates);
    EXPECT_EQ(quick->tolerates_exact, full.tolerates_exact);
    ++compared;
  }
  EXPECT_GT(compared, 60);
}

}  // namespace
}  // namespace ninefold::testing
