// Why it cannot be done.
#include "tests/support/helpers.hpp"
#include "tests/support/random_designs.hpp"
#include "tests/support/random_models.hpp"
#include "tests/support/vehicles.hpp"

namespace ninefold::testing {
namespace {

::testing::AssertionResult is_impossible(const Model& model, ScheduleOptions options,
                                         const std::vector<std::string>& words) {
  options.effort = 0.01;
  const ScheduleResult result = schedule(model, options);
  if (!result.shortfall) return ::testing::AssertionFailure() << "it has a schedule";
  if (!result.shortfall->impossible) return ::testing::AssertionFailure() << result.shortfall->reason;
  return contains(result.shortfall->reason, words);
}

Model pair_of_tasks() {
  Model model = vehicle(1, 2, 4, Wiring::two_buses);
  model.edges = {{0, 1, 1.0}};
  for (Task& task : model.tasks) task.wcet = 2;
  return model;
}

TEST(Obstacles, InWhereATaskCanRunAreNamed) {
  Model model = pair_of_tasks();
  EXPECT_TRUE(
      is_impossible(model, {.max_replicas = 1, .tolerate = 1}, {"at most 1 replica", "--max-replicas"}));
  EXPECT_TRUE(is_impossible(model, {.tolerate = 2}, {"supply0 and supply1"}));
  model.tasks[0].wcet = Timing({{2, 1}});
  EXPECT_TRUE(is_impossible(model, {.tolerate = 1}, {"'t0' can run only on E2", "WCET on more"}));
  EXPECT_TRUE(is_impossible(model, {.max_failure_per_hour = 1e-8}, {"can run only on E2", "100 FIT"}));
  model.tasks[0].wcet = Timing({{0, 1}, {1, 1}});
  EXPECT_TRUE(is_impossible(model, {.tolerate = 1}, {"E0 and E1", "lost with supply0"}));
}

TEST(Obstacles, InThePathsAreNamed) {
  Model model = pair_of_tasks();
  model.tasks[0].placement = {0, 2};
  model.tasks[1].placement = {1, 3};
  model.links.pop_back();
  EXPECT_TRUE(is_impossible(model, {.tolerate = 1}, {"every path from E0 and E2", "lost with bus"}));
  model.links[0].connects = {0, 2};
  EXPECT_TRUE(is_impossible(model, {.max_failure_probability = 1}, {"there is no path"}));
}

TEST(Obstacles, InTheConstraintsAreNamed) {
  Model model = pair_of_tasks();
  model.apart = {{0, 1}};
  model.tasks[0].min_replicas = 3;
  EXPECT_TRUE(is_impossible(model, {.tolerate = 1}, {"keep apart", "takes 5 processors"}));
  model.together = {{0, 1}};
  EXPECT_TRUE(is_impossible(model, {.max_failure_probability = 1}, {"goes together", "keep apart"}));
  model = pair_of_tasks();
  model.tasks[0].offset = 3;
  model.tasks[1].deadline = 6.5;
  EXPECT_TRUE(is_impossible(model, {.tolerate = 1}, {"'t1' is due at 6.5", "until 7"}));
  model.tasks[1].deadline = 7;
  EXPECT_TRUE(schedule(model, {.effort = 0.01, .tolerate = 1}).feasible);
  EXPECT_TRUE(is_impossible(model, {.deadline = 6, .tolerate = 1}, {"deadline of 6", "before 7"}));
}

TEST(Obstacles, TheCoverageThatIsNamedIsNeededAndAboutEnough) {
  Model model = pair_of_tasks();
  const auto cover = [&](double coverage) {
    for (Processor& processor : model.processors) processor.coverage = coverage;
  };
  // Two ECUs of 100 FIT, and 2 × 4 ms in 10 s at 1000 FIT, are 200.8 FIT, of which 0.1 may go undetected.
  cover(0.99);
  EXPECT_TRUE(is_impossible(model, {.tolerate = 1, .max_failure_per_hour = 1e-10},
                            {"undetected faults alone", "more than 0.9995"}));
  cover(0.99952);
  EXPECT_TRUE(schedule(model, {.effort = 0.1, .tolerate = 1, .max_failure_per_hour = 1e-10}).feasible);
}

TEST(Obstacles, AreNeverClaimedAgainstAKnownDesign) {
  for (std::uint64_t seed = 2; seed <= 160; seed += 2) {
    SCOPED_TRACE(seed);
    RandomDesign known = random_design(seed, 3, 3, 3, seed % 3 == 0 ? 0.01 : 1e-6);
    const SafetyResult figures = safety(known.model, known.schedule);
    for (const Replica& replica : known.schedule.replicas) {
      if (seed % 4 == 0) known.model.tasks[replica.task].placement.push_back(replica.processor);
    }
    const ScheduleResult found =
        schedule(known.model, {.effort = 0.01,
                               .tolerate = figures.tolerates,
                               .max_failure_per_hour = std::min(figures.per_hour.value().total, 1.0)});
    EXPECT_FALSE(found.shortfall && found.shortfall->impossible)
        << found.shortfall.value_or(Shortfall{}).reason;
  }
}

TEST(Obstacles, AdviceFitsTheTaskThatIsInTheWay) {
  Model model = pair_of_tasks();
  model.tasks[0].wcet = Timing({{2, 1}});
  model.tasks[0].safety_related = false;
  EXPECT_TRUE(is_impossible(model, {.tolerate = 1}, {"since 't1' needs it"}));
  model.edges.clear();
  model.together = {{0, 1}};
  EXPECT_TRUE(is_impossible(model, {.tolerate = 1}, {"goes together with 't0'", "processors in common"}));
  model = pair_of_tasks();
  model.links.clear();
  connect(model, Topology::bus, 0);
  model.links[0].connects = {0, 1};
  model.links[0].permanent_rate = 0;
  EXPECT_TRUE(is_impossible(model, {.tolerate = 1, .placement = {{{0, 0}, {0, 2}, {1, 0}, {1, 2}}}},
                            {"by the placement", "lanes"}));
}

TEST(Obstacles, APlatformInPiecesIsNone) {
  const Model model = parse_model(
      "processors: [{name: A, failure_rate: 0}, {name: B, failure_rate: 0}, {name: C, failure_rate: 0}, "
      "{name: D, failure_rate: 0}]\n"
      "tasks: [{name: first, wcet: 1}, {name: sense, wcet: {A: 2, B: 2, C: 2, D: 1}}, {name: act, wcet: 1, "
      "placement: [A, B, C]}]\n"
      "edges: [{from: first, to: sense}, {from: sense, to: act}]");
  for (const int faults : {0, 1}) {
    const ScheduleResult result = schedule(model, {.effort = 0.01, .tolerate = faults});
    EXPECT_EQ(result.figures.makespan, Time(4)) << faults;
    EXPECT_EQ(result.figures.mean_replicas, 3);
  }
}

TEST(Obstacles, AMissThatIsNotProvenSaysSo) {
  Model model = pair_of_tasks();
  model.tasks[0].processor = 0;
  model.tasks[1].processor = 1;
  model.period = 4.5;
  const Shortfall shortfall = schedule(model, {.effort = 0.01, .tolerate = 0}).shortfall.value();
  EXPECT_FALSE(shortfall.impossible);
  EXPECT_EQ(shortfall.best_reached, 5);
  EXPECT_TRUE(contains(shortfall.reason, {"not found", "period of 4.5"}));
}

}  // namespace
}  // namespace ninefold::testing
