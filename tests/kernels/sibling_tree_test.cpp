#include <gtest/gtest.h>

#include <algorithm>

#include "host/analyses/schedule/pack.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

/// Keeps the tasks and the platform. All tasks but the first `forks` and the last depend on those.
Model as_fork_join(Model model, std::size_t forks, Dice& dice, bool whole_times) {
  const auto time = [&] { return whole_times ? dice.between(0, 3) : dice.real(0, 5); };
  model.edges.clear();
  for (std::size_t task = forks; task + 1 < model.tasks.size(); ++task) {
    for (std::size_t fork = 0; fork < forks; ++fork) {
      if (fork == 0 || task % 2 == 0) model.edges.push_back({fork, task, time()});
    }
    if (task % 7 != 0) model.edges.push_back({task, model.tasks.size() - 1, time()});
  }
  return model;
}

analyses::schedule::Packed packed_with(const Model& model, int max_replicas) {
  return analyses::schedule::pack(model, Graph(model), max_replicas, analyses::schedule::Preference::speed);
}

TEST(SiblingTree, LeadsToTheChoicesOfFullEnumeration) {
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const int tasks = seed % 4 == 0 ? 210 : 140;
    Model model = seed % 2 == 0 ? wild_model(seed, tasks, dice.between(2, 5))
                                : paper_model(seed, tasks, {1e-4, 1e-4, 1e-5, 1e-5}, 1e-4);
    if (seed % 4 == 1) {
      for (Task& task : model.tasks) task.wcet = dice.between(5, 8);
    }
    const analyses::schedule::Packed packed =
        packed_with(as_fork_join(model, seed % 3, dice, seed % 8 < 4), dice.between(1, 3));
    const std::vector<kernels::BlockGoal> goals{
        {.rate = 1e-4},
        {.rate = dice.power_of_ten(-8, -3), .credit_transfers = dice.one_in(2)},
        {.hazard = dice.power_of_ten(-7, -2)},
        {.hazard = dice.one_in(2) ? -1 : kernels::infinity}};
    EXPECT_TRUE(kernels::bsh({}, packed.problem, packed.outlook, goals) ==
                kernels::bsh({Backend::reference}, packed.problem, packed.outlook, goals));
  }
}

TEST(SiblingTree, KeepsTheWorkOfAForkJoinFarFromQuadratic) {
  const auto steps_for = [](int tasks) {
    Dice dice(1);
    Model model = paper_model(1, tasks, {1e-5, 1e-5, 2e-5, 2e-5, 1e-6, 1e-6}, 1e-5);
    for (Task& task : model.tasks) task.wcet = dice.real(5, 15);
    const analyses::schedule::Packed packed = packed_with(as_fork_join(model, 1, dice, false), 4);
    std::size_t steps = 0;
    const std::vector<kernels::BlockGoal> goals{{.rate = 1e-7}};
    kernels::bsh({.threads = 1, .spend = [&](std::size_t more) { steps += more; }}, packed.problem,
                 packed.outlook, goals);
    return steps;
  };
  // Quadratic work would be 64 times as much.
  EXPECT_LT(steps_for(4000), 20 * steps_for(500));
}

TEST(SiblingTree, StillPlacesEveryTaskAfterAStop) {
  Dice dice(1);
  const analyses::schedule::Packed packed =
      packed_with(as_fork_join(wild_model(1, 300, 4), 2, dice, false), 3);
  const std::vector<kernels::BlockGoal> goals{{.rate = 1e-6}};
  std::vector<int> order =
      kernels::bsh({.should_stop = [] { return true; }}, packed.problem, packed.outlook, goals).at(0).order;
  std::sort(order.begin(), order.end());
  EXPECT_EQ(std::unique(order.begin(), order.end()) - order.begin(), 300);
}

}  // namespace
}  // namespace ninefold::testing
