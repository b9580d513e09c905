#include "host/analyses/schedule/lower_bound.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

/// As if only a very long schedule were known, so that nothing caps the bound.
double uncapped_bound(const Model& model, GoalKind kind, double goal) {
  using namespace analyses::schedule;
  const Graph graph(model);
  const RunControl control;
  const Executor executor = Executor::reference();
  const ninefold::Run run(executor, control);
  const Study study{model, graph, run, 2, kind, pack(model, graph, 2, Preference::speed)};
  return LowerBound(study).at(goal, 1e4);
}

TEST(LowerBound, NeverPassesTheBestOfAllWaysToReplicate) {
  int raised = 0;
  for (int seed = 0; seed < 40; ++seed) {
    Dice dice(seed);
    Model model{.processors = {{"A", 1e-6}, {"B", 1e-6}}};
    std::array<double, 4> wcets{};
    for (double& wcet : wcets) {
      wcet = dice.between(1, 20);
      model.tasks.push_back({"t" + std::to_string(model.tasks.size()), wcet});
    }
    const double work = wcets[0] + wcets[1] + wcets[2] + wcets[3];
    const double goal = dice.real(0.1, 0.9) * 1e-6 * work;
    double optimum = INFINITY;
    // Each task runs on A, on B, or on both.
    for (int code = 0; code < 81; ++code) {
      std::array<double, 3> loads{};
      double survival = 1;
      int rest = code;
      for (const double wcet : wcets) {
        loads.at(rest % 3) += wcet;
        survival *= 1 - std::pow(-std::expm1(-1e-6 * wcet), rest % 3 == 2 ? 2 : 1);
        rest /= 3;
      }
      if (1 - survival <= goal) optimum = std::min(optimum, std::max(loads[0], loads[1]) + loads[2]);
    }
    const double bound = uncapped_bound(model, GoalKind::failure_probability, goal);
    EXPECT_LE(bound, optimum) << seed;
    raised += bound > uncapped_bound(model, GoalKind::failure_probability, 0.5) ? 1 : 0;
  }
  EXPECT_GT(raised, 10);
}

TEST(LowerBound, AllowsForTransfersThatDiluteTheFailureRate) {
  // A pipeline keeps both processors and a faultless link busy, and so has two thirds of their rate.
  Model model{.processors = {{"A", 1e-6}, {"B", 1e-6}}};
  connect(model, Topology::bus, 0);
  Schedule pipeline;
  for (std::size_t i = 0; i < 40; ++i) {
    const auto start = static_cast<double>(i);
    model.tasks.push_back({"a" + std::to_string(i), 1});
    model.tasks.push_back({"b" + std::to_string(i), 1});
    model.edges.push_back({2 * i, 2 * i + 1, 1.0});
    pipeline.replicas.push_back({2 * i, 0, start, start + 1});
    pipeline.replicas.push_back({2 * i + 1, 1, start + 2, start + 3});
    pipeline.routers.push_back({i, 1});
    pipeline.transfers.push_back({i, Leg::gather, 0, 1, {{0, start + 1, start + 2}}});
  }
  const ScheduleCheck checked = check(model, pipeline);
  ASSERT_TRUE(none(checked.violations));
  const ScheduleFigures figures = checked.figures.value();
  EXPECT_LE(uncapped_bound(model, GoalKind::failure_rate, figures.failure_rate.value()),
            figures.makespan.value());
}

}  // namespace
}  // namespace ninefold::testing
