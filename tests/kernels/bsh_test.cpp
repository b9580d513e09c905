#include <cmath>

#include "host/analyses/schedule/design.hpp"
#include "kernels/common/numeric.hpp"
#include "ninefold/generate.hpp"
#include "tests/kernels/packed.hpp"
#include "tests/support/backends.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

using kernels::BlockGoal;
using kernels::infinity;
using kernels::Plan;

class Bsh : public BackendTest {
 protected:
  void expect_enumerations_choices(const Model& model, int max_replicas,
                                   const std::vector<BlockGoal>& goals) {
    const analyses::schedule::Packed packed = packed_for(model, max_replicas);
    const std::vector<Plan> expected = kernels::bsh(reference, packed.problem, packed.outlook, goals);
    const std::vector<Plan> found = UNDER_TEST(bsh, packed.problem, packed.outlook, goals);
    ASSERT_EQ(found.size(), goals.size());
    for (std::size_t i = 0; i < goals.size(); ++i) EXPECT_TRUE(found[i] == expected[i]) << "goal " << i;
  }
};

TEST_P(Bsh, PruningChoosesAsFullEnumerationDoes) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Model model = wild_model(seed, dice.between(1, 14), dice.between(1, 9));
    // Two of these equal a processor's rate.
    std::vector<BlockGoal> goals{{.rate = 1e-4}, {.rate = 1e-5}, {}, {.hazard = infinity}, {.hazard = -1}};
    for (int i = 0; i < 3; ++i)
      goals.push_back({.rate = dice.power_of_ten(-14, -3), .credit_transfers = i > 0});
    goals.push_back({.hazard = dice.power_of_ten(-12, -1)});
    expect_enumerations_choices(model, dice.between(1, 8), goals);
  }
}

TEST(BshOnCpu, SkipsOnlyTasksThatCannotBeMostUrgentInALongReadyList) {
  for (const Topology topology : {Topology::complete, Topology::ring}) {
    const Model model = generate({.tasks = 300,
                                  .processors = 5,
                                  .shape = GraphShape::p_method,
                                  .edge_probability = 0.006,
                                  .topology = topology});
    const analyses::schedule::Packed packed =
        analyses::schedule::pack(model, Graph(model), 3, analyses::schedule::Preference::speed);
    const std::vector<BlockGoal> goals{{.rate = 1e-3}, {.rate = 1e-5}, {.hazard = -1}};
    EXPECT_TRUE(kernels::bsh({}, packed.problem, packed.outlook, goals) ==
                kernels::bsh({Backend::reference}, packed.problem, packed.outlook, goals));
  }
}

TEST(BshOnCpu, BoundsHoldForManySinksOnAnyPlatform) {
  for (int seed = 0; seed < 12; ++seed) {
    Model model = wild_model(seed, 210, 3 + seed % 3);
    std::erase_if(model.edges, [](const Edge& edge) { return edge.to > 130 && edge.from % 4 != 0; });
    const analyses::schedule::Packed packed = packed_for(model, 2 + seed % 2);
    Dice dice(seed);
    const std::vector<BlockGoal> goals{{.rate = dice.power_of_ten(-7, -2), .credit_transfers = seed % 2 == 0},
                                       {.hazard = dice.power_of_ten(-6, -1)}};
    EXPECT_TRUE(kernels::bsh({}, packed.problem, packed.outlook, goals) ==
                kernels::bsh({Backend::reference}, packed.problem, packed.outlook, goals))
        << seed;
  }
}

TEST_P(Bsh, TakesModelsOfDifferentSizesInOneBatch) {
  std::vector<analyses::schedule::Packed> models(7);
  std::vector<kernels::BshOrder> orders;
  EXPECT_TRUE(UNDER_TEST(bsh_many, orders).empty());
  for (int i = 0; i < 7; ++i) {
    models[i] = packed_for(generate({.tasks = 1 + 2 * i, .processors = 8 - i}), 1 + i % 3);
    orders.push_back(
        {&models[i].problem, &models[i].outlook, {{.rate = 1e-3}, {.rate = 1e-5}, {.rate = 1e-7}}});
    orders.back().goals.resize((i + 1) % 4);
  }
  EXPECT_TRUE(UNDER_TEST(bsh_many, orders) == kernels::bsh_many(reference, orders));
}

TEST_P(Bsh, ChoosesAlikeWhereOnlyALongerBlockPasses) {
  // Goals in fine steps pass through the band where the most reliable subset is not the best.
  std::vector<BlockGoal> goals(60);
  for (std::size_t i = 0; i < goals.size(); ++i) goals[i].rate = 3e-5 * std::pow(0.85, i);
  expect_enumerations_choices(paper_model(1, 8, {1e-3, 2e-4, 3e-4, 1e-4, 5e-4, 4e-4, 1e-4}, 1e-5), 3, goals);
}

TEST_P(Bsh, ChoosesAlikeWhereTasksWithOtherInputsPileUp) {
  if (GetParam().backend == Backend::cuda) GTEST_SKIP() << "only the cpu back end keeps an index";
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Model model = seed % 2 == 0 ? wild_model(seed, 220, 3 + seed % 3)
                                : paper_model(seed, 220, {1e-4, 1e-5, 1e-4, 1e-5}, 5e-4);
    // Most tasks then have no successor, and wait until the end.
    std::erase_if(model.edges, [](const Edge& edge) { return edge.from % 4 != 0; });
    expect_enumerations_choices(model, 3, {{.rate = 1e-2}, {.rate = 3e-6}, {.hazard = 1e-9}});
  }
}

TEST_P(Bsh, ChoosesAlikeWhereFailureIsCertain) {
  expect_enumerations_choices(paper_model(2, 6, {10, 0.3, 100}, 2), 3,
                              {{.rate = 10}, {.rate = 0.3}, {.rate = 1}, {.hazard = 40}});
}

TEST_P(Bsh, TakesAwkwardNumbersOfGoals) {
  for (const int count : {0, 1, 31, 33, 1025}) {
    std::vector<BlockGoal> goals(count);
    for (int i = 0; i < count; ++i) goals[i].rate = std::pow(10, -2 - i % 9);
    expect_enumerations_choices(wild_model(count, 2, 3), 3, goals);
  }
}

TEST_P(Bsh, TakesAwkwardNumbersOfProcessorsAndReadyTasks) {
  for (const int count : {31, 33})
    expect_enumerations_choices(wild_model(count, 6, count), 2, {{.rate = 1e-6}});
  expect_enumerations_choices(wild_model(4, 3, 256), 1, {{.rate = 1e-4}});
  for (const int count : {31, 33, 65}) {
    Model model = wild_model(count, count, 3);
    model.edges.clear();
    expect_enumerations_choices(model, 2, {{.rate = 1e-6}});
  }
}

TEST_P(Bsh, StillPlacesEveryTaskAfterAStop) {
  const analyses::schedule::Packed packed = packed_for(wild_model(5, 20, 4), 3);
  context.should_stop = [] { return true; };
  const std::vector<BlockGoal> goals{{.rate = 1e-6}};
  const Plan plan = UNDER_TEST(bsh, packed.problem, packed.outlook, goals).at(0);
  std::vector<int> position(20, -1);
  for (int i = 0; i < 20; ++i) position[plan.order[i]] = i;
  for (int task = 0; task < 20; ++task) EXPECT_TRUE(position[task] >= 0 && plan.replicas[task].count > 0);
  for (const kernels::PackedEdge& edge : packed.problem.edges)
    EXPECT_LT(position[edge.from], position[edge.to]);
}

FOR_EACH_BACKEND(Bsh);

}  // namespace
}  // namespace ninefold::testing
