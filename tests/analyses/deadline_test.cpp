#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

/// A chain on one processor, or one device, that all analyses can read.
Model chain_of(const std::vector<double>& wcets) {
  Model model;
  model.processors = {{"p", 1e-9}};
  model.fpga = FpgaDevice{.rows = 1, .columns = 1, .group_size = 1, .group_bits = 1, .upset_rate = 1e-9};
  for (const double wcet : wcets) {
    if (!model.tasks.empty()) model.edges.push_back({model.tasks.size() - 1, model.tasks.size()});
    model.tasks.push_back({.name = "t" + std::to_string(model.tasks.size()),
                           .wcet = wcet,
                           .asil = Asil::QM,
                           .clbs = 1,
                           .sensitive = 1});
  }
  return model;
}

void expect_all_analyses_say(bool met, Model model, double deadline) {
  SCOPED_TRACE(deadline);
  for (const ScheduleMethod method : {ScheduleMethod::search, ScheduleMethod::bsh}) {
    for (const bool routing : {true, false}) {
      const ScheduleResult result =
          schedule(model, {.deadline = deadline, .method = method, .effort = 1e-5, .routing = routing});
      EXPECT_EQ(result.feasible, met);
      EXPECT_EQ(check(model, result).valid(), met);
    }
  }
  EXPECT_EQ(asil(model, {.deadline = deadline, .effort = 1e-5}).feasible, met);
  EXPECT_EQ(fpga(model, {.deadline = deadline, .effort = 1e-5}).chosen.has_value(), met);
  model.period = deadline;
  const AvailabilityResult tables = availability(model);
  EXPECT_EQ(tables.feasible, met);
  EXPECT_EQ(check(model, tables).valid(), met);
}

TEST(Deadline, IsMetByASumThatEqualsItOnPaper) {
  const std::vector<std::pair<std::vector<double>, double>> cases{{{0.1, 0.2}, 0.3},
                                                                  {{2.0 / 3, 2.0 / 3, 2.0 / 3}, 2},
                                                                  {std::vector(7, 100.0 / 7), 100},
                                                                  {std::vector(30, 20.0 / 3), 200},
                                                                  {std::vector(2000, 0.7), 1400}};
  for (const auto& [wcets, deadline] : cases) {
    expect_all_analyses_say(true, chain_of(wcets), deadline);
    expect_all_analyses_say(false, chain_of(wcets), deadline * (1 - 1e-10));
  }
}

TEST(Deadline, MayBeGivenInAnotherUnit) {
  EXPECT_EQ(
      shell("ninefold schedule " NINEFOLD_SOURCE_DIR "/tests/faults/exact-deadline.yaml --deadline 300us")
          .code,
      0);
}

TEST(Deadline, OfTheBrakesIsMetWithoutRouters) {
  const Outcome outcome = shell("ninefold schedule " + example("brakes.yaml").string() +
                                " --max-failure-rate 1e-9/h --no-routing --deadline 9ms");
  EXPECT_EQ(outcome.code, 0) << outcome.err;
}

TEST(Deadline, NeverRefusesAScheduleThatIsReachedWithoutIt) {
  int reached = 0;
  for (std::uint64_t seed = 0; seed < 48; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Model model = seed % 3 == 0 ? wild_model(seed, dice.between(4, 9), dice.between(2, 4))
                                      : paper_model(seed, dice.between(4, 9), {1e-4, 1e-4, 1e-5, 1e-5}, 1e-4);
    ScheduleOptions options{.max_replicas = 3,
                            .method = seed % 4 == 0 ? ScheduleMethod::bsh : ScheduleMethod::search,
                            .effort = 0.002,
                            .seed = seed,
                            .routing = dice.one_in(2)};
    if (dice.one_in(2)) {
      options.max_failure_rate = dice.power_of_ten(-8, -4);
    } else {
      options.max_failure_probability = dice.power_of_ten(-6, -2);
    }
    const ScheduleResult free = schedule(model, options);
    if (!free.feasible) continue;
    ++reached;
    for (const double factor : {1.0, dice.real(1, 1.5)}) {
      options.deadline = free.figures.makespan.value() * factor;
      EXPECT_TRUE(none(check(model, schedule(model, options)).violations)) << factor;
    }
  }
  EXPECT_GE(reached, 30);
}

TEST(Deadline, NeverRefusesAnAllocationOrDesignThatIsReachedWithoutIt) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    const Model ecus = generate({.kind = ModelKind::asil, .seed = seed, .tasks = 8, .wcet = Span{0.1, 3.3}});
    const Model device =
        generate({.kind = ModelKind::fpga, .seed = seed, .tasks = 6, .wcet = Span{0.1, 333.3}});
    AsilOptions allocate{.reliability = 0.99, .effort = 0.001};
    FpgaOptions design{.prefetch = seed % 2 == 0, .max_failure_probability = 1e-3};
    const Time allocated = asil(ecus, allocate).figures.makespan;
    const Time designed = fpga(device, design).chosen.value_or(FpgaDesign{}).figures.makespan;
    // The first is the double just below, which another order of the sums might have given.
    for (const double factor : {1 - 3e-16, 1.0, 1.1}) {
      allocate.deadline = allocated.value() * factor;
      design.deadline = designed.value() * factor;
      EXPECT_TRUE(none(check(ecus, asil(ecus, allocate)).violations));
      EXPECT_TRUE(none(check(device, fpga(device, design)).violations));
    }
  }
}

}  // namespace
}  // namespace ninefold::testing
