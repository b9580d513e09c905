// The bounds that serve where a design is too large for an exact figure.
#include "host/faults/cycle_loss.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_designs.hpp"

namespace ninefold::testing {
namespace {

TEST(SafetyBounds, TruncatedSetsEncloseTheDiagramAndCloseInOnIt) {
  int closed = 0;
  for (std::uint64_t seed = 1; seed <= 120; ++seed) {
    SCOPED_TRACE(seed);
    const double scale = seed % 3 == 0 ? 0.02 : 1e-7;
    const RandomDesign design = random_design(seed, 5, 4, 3, scale);
    const faults::Circuit circuit = faults::full_circuit(design.model, design.schedule, {});
    faults::Budget budget(SIZE_MAX, {});
    const faults::ReducedTree tree = faults::reduce(circuit, {}, budget);
    const double exact = faults::DecisionDiagram(tree, SIZE_MAX, budget).chance(tree.hazards());
    for (int order = 2; order <= 4; ++order) {
      const Interval bounds = faults::TransientSets(tree, order, budget).bounds();
      EXPECT_LE(bounds.low, exact * (1 + 1e-12));
      EXPECT_GE(bounds.high, exact * (1 - 1e-12));
      closed += order == 4 && scale < 1e-3 && exact > 0 && bounds.high < 1.001 * bounds.low ? 1 : 0;
    }
  }
  EXPECT_GE(closed, 70);
}

/// A chain of tasks, each on its own set of `replicas` processors, with every copy sent to every replica.
RandomDesign meshed_chain(int tasks, int processors, int replicas) {
  Model model{.time_unit = TimeUnit::ms};
  model.period = 1e4;
  model.mission_time = 3.6e7;
  for (int p = 0; p < processors; ++p)
    model.processors.push_back({"P" + std::to_string(p), 1e-12, 1, 0, 1e-13});
  connect(model, Topology::complete, 0);
  for (Link& link : model.links) link.permanent_rate = 0;
  Placement placement;
  for (std::size_t task = 0; task < static_cast<std::size_t>(tasks); ++task) {
    model.tasks.push_back({"t" + std::to_string(task), 2});
    if (task > 0) model.edges.push_back({task - 1, task, 1});
    for (int i = 0; i < replicas; ++i)
      placement.replicas.push_back({task, (task * replicas + i) % processors});
  }
  return {model, lay_out(model, placement)};
}

TEST(SafetyBounds, AChainTooLargeForADiagramMeetsItsClosedForm) {
  RandomDesign design = meshed_chain(300, 6, 3);
  // Two groups of three: all dead, or two dead and a fault in one of the third's 150 jobs.
  const double dead = 1e-13 * 3.6e7;
  const HourlyFailure found = safety(design.model, design.schedule).per_hour.value();
  EXPECT_TRUE(found.tight());
  EXPECT_TRUE(close_to(found.permanent.value(), 2 * dead * dead * dead / 10, 1e-3));
  EXPECT_TRUE(close_to(found.transient, 6 * dead * dead / 3 * 150 * 2e-12 * 360, 1e-3));

  for (Processor& processor : design.model.processors) processor.permanent_rate = 0;
  const HourlyFailure transients = safety(design.model, design.schedule).per_hour.value();
  EXPECT_TRUE(close_to(transients.total, 300 * 8e-36 * 360, 1e-6));
  EXPECT_TRUE(close_to(transients.low, 300 * 8e-36 * 360, 1e-6));
}

TEST(SafetyBounds, WhereTheyCannotBeClosedBothAreGivenAndSaidToBeOpen) {
  RandomDesign design = meshed_chain(300, 6, 2);
  for (Processor& processor : design.model.processors) {
    processor.failure_rate = 0.005;
    processor.permanent_rate = 0;
  }
  const SafetyResult result = safety(design.model, design.schedule);
  const double exact = (1 - std::pow(1 - std::pow(std::expm1(-0.01), 2), 300)) * 360;
  EXPECT_LT(result.per_hour.value().low, exact);
  EXPECT_GT(result.per_hour.value().total, exact);
  EXPECT_TRUE(contains(result.warnings.at(0), {"could not be closed"}));
  EXPECT_TRUE(contains(render(design.model, result, OutputFormat::table), {"at most", "proven lower bound"}));
}

TEST(SafetyBounds, AreTheSameBytesOnAnyBackEndAndAnyNumberOfThreads) {
  for (const std::uint64_t seed : {2, 3}) {
    const RandomDesign design = random_design(seed, 12, 5, 3, 1e-5);
    const auto text_on = [&](const Executor& executor) {
      return render(design.model, safety(design.model, design.schedule, {}, executor), OutputFormat::json);
    };
    EXPECT_EQ(text_on(Executor::cpu(1)), text_on(Executor::reference()));
    EXPECT_EQ(text_on(Executor::cpu(2)), text_on(Executor::reference()));
  }
}

}  // namespace
}  // namespace ninefold::testing
