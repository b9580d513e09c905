#include <algorithm>
#include <array>
#include <cmath>

#include "host/analyses/schedule/check.hpp"
#include "tests/injection/subjects.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

TEST(Direct, TheExampleHasItsExactProbabilityAndSimulationAgrees) {
  const Model model = read_model(example("two-tasks.yaml"));
  ScheduleResult saved = read_schedule(example("two-tasks.direct.json"), model);
  const ScheduleFigures figures = check(model, saved).figures.value();
  EXPECT_EQ(figures.makespan, Time(13));
  EXPECT_TRUE(close_to(figures.failure_probability.value(), 5.02074864688e-9, 1e-11));
  EXPECT_TRUE(close_to(simulate(model, saved.schedule, {.relative_error = 0.002}).estimate.value(),
                       5.02074864688e-9, 0.004));

  saved.schedule.transfers[1].hops[0] = {saved.schedule.transfers[1].hops[0].link, 4, 7};
  EXPECT_TRUE(breaks_only(check(model, saved).violations, "transfer_early"));
  saved.schedule.transfers[1].hops[0] = {saved.schedule.transfers[1].hops[0].link, 6, 9};
  EXPECT_TRUE(breaks_only(check(model, saved).violations, "replica_early"));
  const std::size_t deaf = saved.schedule.transfers[1].target;
  std::erase_if(saved.schedule.transfers, [&](const Transfer& transfer) { return transfer.target == deaf; });
  EXPECT_TRUE(breaks_only(check(model, saved).violations, "transfer_missing"));
  EXPECT_TRUE(refuses([&] { simulate(model, saved.schedule); }, {"only a valid result"}));
}

/// Over all states of all replicas and transfers, by the definition: each task with no successor must yield.
double enumerated_failure(const Model& model, const Schedule& direct) {
  std::vector<double> hazards;
  for (const Replica& r : direct.replicas)
    hazards.push_back(model.processors[r.processor].failure_rate.value().value() *
                      (r.end.value() - r.start.value()));
  for (const Transfer& t : direct.transfers)
    hazards.push_back(model.links[t.hops[0].link].failure_rate.value().value() *
                      (t.hops[0].end.value() - t.hops[0].start.value()));
  double failure = 0;
  for (unsigned down = 0; down < 1U << hazards.size(); ++down) {
    std::array<unsigned, 4> yields{};
    for (std::size_t i = 0; i < direct.replicas.size(); ++i) {
      const Replica& replica = direct.replicas[i];
      bool good = (down >> i & 1U) == 0;
      for (std::size_t e = 0; e < model.edges.size() && good; ++e) {
        unsigned arriving = yields.at(model.edges[e].from);
        for (std::size_t j = 0; j < direct.transfers.size(); ++j) {
          const Transfer& copy = direct.transfers[j];
          if (copy.edge == e && copy.target == replica.processor &&
              (down >> (direct.replicas.size() + j) & 1U) != 0)
            arriving &= ~(1U << copy.source);
        }
        good = model.edges[e].to != replica.task || arriving != 0;
      }
      yields.at(replica.task) |= good ? 1U << replica.processor : 0;
    }
    for (const Edge& edge : model.edges) yields.at(edge.from) = 1;
    double chance = std::count(yields.begin(), yields.begin() + std::ssize(model.tasks), 0) > 0 ? 1 : 0;
    for (std::size_t i = 0; i < hazards.size() && chance > 0; ++i)
      chance *= (down >> i & 1U) != 0 ? -std::expm1(-hazards[i]) : std::exp(-hazards[i]);
    failure += chance;
  }
  return failure;
}

TEST(Direct, ExactFiguresEqualEnumeration) {
  int compared = 0;
  for (int seed = 0; seed < 12; ++seed) {
    const Model model = paper_model(seed, 3, {1e-4, 2e-4, 1e-4}, 5e-4);
    const Schedule direct = duplicated(model, false);
    if (direct.replicas.size() + direct.transfers.size() > 14) continue;
    const Model frail = scaled(model, std::pow(10, 2 - seed % 6));
    EXPECT_TRUE(close_to(check(frail, direct).figures.value().failure_probability.value(),
                         enumerated_failure(frail, direct), 1e-11))
        << seed;
    ++compared;
  }
  EXPECT_GE(compared, 6);
}

TEST(Direct, RewiringKeepsThePlacementAndSimulationStaysWithinTheProvenBounds) {
  int inexact = 0;
  for (int seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    const Model model =
        seed < 2 ? paper_model(seed, 45, {1e-5, 1e-5, 1e-4, 1e-4, 1e-5}, 5e-4) : wild_model(seed, 9, 4);
    ScheduleOptions options{.max_failure_rate = seed < 2 ? 1e-6 : 1e-5, .method = ScheduleMethod::bsh};
    const ScheduleResult routed = schedule(model, options);
    options.routing = false;
    const ScheduleResult direct = schedule(model, options);
    if (!routed.feasible) continue;
    EXPECT_EQ(direct.routed_makespan, routed.figures.makespan);
    EXPECT_TRUE(std::ranges::equal(routed.schedule.replicas, direct.schedule.replicas, {},
                                   &Replica::processor, &Replica::processor));
    Scratch scratch;
    const ScheduleCheck checked = check(
        model, read_schedule(scratch.write("d.json", render(model, direct, OutputFormat::json)), model));
    EXPECT_EQ(checked.valid(), direct.goal_status != GoalStatus::missed);
    const Probability exact = checked.figures.value().failure_probability;
    const double estimate =
        simulate(model, direct.schedule, {.method = SimulateMethod::rare}).estimate.value();
    EXPECT_GE(estimate * 1.02, checked.bounds.value_or(ProbabilityBounds{exact, exact}).low.value());
    EXPECT_LE(estimate * 0.98, checked.bounds.value_or(ProbabilityBounds{exact, exact}).high.value());
    if (!checked.bounds) continue;
    ++inexact;
    EXPECT_TRUE(direct.estimate_interval &&
                contains(render(model, checked, OutputFormat::table), {"ninefold simulate"}));
  }
  EXPECT_GE(inexact, 1);
}

TEST(Direct, AReplicaWaitsForItsPredecessorOnTheSameProcessor) {
  const Model model = parse_model(
      "processors: [{name: p, failure_rate: 1e-9}]\ntasks: [{name: a, wcet: 1}, {name: b, wcet: 1}]\nedges: "
      "[{from: a, to: b}]");
  EXPECT_TRUE(none(check(model, Schedule{{{0, 0, 0, 1}, {1, 0, 1, 2}}}).violations));
  EXPECT_TRUE(breaks_only(check(model, Schedule{{{0, 0, 1, 2}, {1, 0, 0, 1}}}).violations, "replica_early"));
}

TEST(Direct, AGoalBetweenTheBoundsIsUndecided) {
  ScheduleCheck checked;
  checked.figures = ScheduleFigures{.utilization = 10};
  checked.bounds = ProbabilityBounds{2e-6, 4e-6};
  for (const auto& [goal, status] :
       {std::pair{1e-6, GoalStatus::missed}, {3e-6, GoalStatus::undecided}, {5e-6, GoalStatus::proven}}) {
    EXPECT_EQ(analyses::schedule::goal_status(checked, GoalKind::failure_probability, goal), status);
    EXPECT_EQ(analyses::schedule::goal_status(checked, GoalKind::failure_rate, goal / 10), status);
  }
}

}  // namespace
}  // namespace ninefold::testing
