#include <cmath>

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

/// Scales all failure rates of a model.
Model scaled(Model model, double factor) {
  for (Processor& processor : model.processors)
    processor.failure_rate = processor.failure_rate.value().value() * factor;
  for (Link& link : model.links) link.failure_rate = link.failure_rate.value().value() * factor;
  return model;
}

/// Counts the intervals of 400 seeds that hold the exact value, which must be near `magnitude`.
void expect_coverage(const std::function<Estimate(const SimulateOptions&)>& run, double magnitude,
                     SimulateMethod method, std::uint64_t samples) {
  int covered = 0;
  for (std::uint64_t seed = 1; seed <= 400; ++seed) {
    const Estimate result = run({.samples = samples, .method = method, .seed = seed});
    ASSERT_NEAR(std::log10(result.analytic.value().value()), std::log10(magnitude), 1.2);
    covered += result.low <= result.analytic && result.analytic <= result.high ? 1 : 0;
  }
  std::printf("coverage near %g: %.2f%%\n", magnitude, covered / 4.0);
  EXPECT_GE(covered, 368);
  EXPECT_LE(covered, 392);
}

template <class Subject>
void expect_coverage(const Model& common, const Model& rare, const Subject& subject) {
  expect_coverage(
      [&](const SimulateOptions& options) { return simulate(common, subject, options, Executor::cpu(1)); },
      1e-3, SimulateMethod::plain, 60'000);
  expect_coverage(
      [&](const SimulateOptions& options) { return simulate(rare, subject, options, Executor::cpu(1)); },
      1e-12, SimulateMethod::rare, 1500);
}

Model coverage_model() { return paper_model(5, 5, {1e-4, 2e-4, 1e-4}, 5e-4); }

Schedule duplicated(const Model& model, bool routing) {
  return schedule(
             model,
             {.max_failure_rate = 1e-4, .max_replicas = 2, .method = ScheduleMethod::bsh, .routing = routing})
      .schedule;
}

TEST(Coverage, OfRoutedSchedules) {
  expect_coverage(scaled(coverage_model(), 3), scaled(coverage_model(), 1e-4),
                  duplicated(coverage_model(), true));
}

TEST(Coverage, OfDirectSchedules) {
  expect_coverage(scaled(coverage_model(), 6), scaled(coverage_model(), 2e-4),
                  duplicated(coverage_model(), false));
}

TEST(Coverage, OfAllocations) {
  const Model model = read_model(example("asil-six-tasks.yaml"));
  expect_coverage(scaled(model, 0.5), scaled(model, 2e-5), asil(model, {.reliability = 0.99}));
}

TEST(Coverage, OfFpgaDesigns) {
  const Model model = read_model(example("virtex5.yaml"));
  for (const auto& [rate, magnitude] : {std::pair{2e-10, 1e-3}, {6e-15, 1e-12}}) {
    FpgaResult design = fpga(model, {.prefetch = true, .max_replicas = 2, .upset_rates = {rate}});
    design.front.clear();
    expect_coverage(
        [&](const SimulateOptions& options) { return simulate(model, design, options, Executor::cpu(1)); },
        magnitude, magnitude > 1e-6 ? SimulateMethod::plain : SimulateMethod::rare,
        magnitude > 1e-6 ? 60'000 : 1500);
  }
}

TEST(Coverage, OfAvailabilityWithFirmHistories) {
  // Losses come in bursts here, which an interval for independent samples would miss.
  const std::string text = R"(period: 9
processors: [{name: c}]
tasks: [{name: h, wcet: 1, wcet_hi: 2, overrun_probability: HI}, {name: a, wcet: 1, overrun_probability: LO, firm: {m: 8, k: 10}}])";
  for (const auto& [hi, lo, magnitude] : {std::tuple{"1e-4", "0.025", 1e-3}, {"3e-13", "2e-5", 1e-12}}) {
    const Model model = parse_model(replaced(replaced(text, "HI", hi), "LO", lo));
    const AvailabilityResult system = availability(model);
    expect_coverage(
        [&](const SimulateOptions& options) { return simulate(model, system, options, Executor::cpu(1)); },
        magnitude, magnitude > 1e-6 ? SimulateMethod::plain : SimulateMethod::rare,
        magnitude > 1e-6 ? 100'000 : 1500);
  }
}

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
  saved.schedule.transfers.pop_back();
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

TEST(Simulate, NoHitGivesAnUpperBound) {
  const Model model = parse_model("processors: [{name: p, failure_rate: 1e-9}]\ntasks: [{name: a, wcet: 1}]");
  const Schedule single{{{0, 0, 0, 1}}};
  const SimulateResult result =
      simulate(model, single, {.samples = 100'000, .method = SimulateMethod::plain});
  EXPECT_EQ(result.samples, 100'000);
  EXPECT_TRUE(close_to(result.high.value(), 3e-5, 0.01));
  EXPECT_TRUE(contains(render(model, result, OutputFormat::table), {"at most 2.99"}));
  EXPECT_EQ(simulate(scaled(model, 0), single).high, Probability(0));
  EXPECT_EQ(simulate(scaled(model, 1e12), single).estimate, Probability(1));
  EXPECT_TRUE(close_to(simulate(scaled(model, 1e-250), single).estimate.value(), 1e-259, 0.02));
  EXPECT_FALSE(
      simulate(model, single, {.method = SimulateMethod::plain, .control = {.time_limit_seconds = 0}})
          .complete);
}

TEST(Simulate, NamesTheWeakComponentAndRepeatsAtAnyThreadCount) {
  const Model model = read_model(example("two-tasks.yaml"));
  Schedule lone_y = read_schedule(example("two-tasks.routed.json"), model).schedule;
  lone_y.replicas.pop_back();
  lone_y.transfers.pop_back();
  const SimulateResult result = simulate(model, lone_y, {}, Executor::cpu(1));
  EXPECT_TRUE(contains(render(model, result, OutputFormat::table), {"Y 100%", "P4 14%", "P3-P4 86%"}));
  EXPECT_EQ(render(model, simulate(model, lone_y, {}, Executor::cpu(2)), OutputFormat::json),
            render(model, result, OutputFormat::json));
}

TEST(Simulate, TheCommandTakesAModelAloneOrARunOfACurve) {
  EXPECT_TRUE(contains(shell("ninefold simulate examples/uav.yaml --policy discard --json").out,
                       {"\"outputs\"", "\"Com\": {\"estimate\": 0.04"}));
  EXPECT_TRUE(fails("ninefold simulate examples/two-tasks.yaml", 2, {"RESULT"}));
  const Scratch scratch;
  const std::string line = "ninefold simulate examples/two-tasks.yaml " + scratch.path("c.json");
  shell("ninefold pareto examples/two-tasks.yaml --goals 1e-3,1e-7 -o " + scratch.path("c.json"));
  EXPECT_TRUE(fails(line, 2, {"2 runs", "--run"}));
  EXPECT_EQ(shell(line + " --run 2").code, 0);
}

}  // namespace
}  // namespace ninefold::testing
