#include "host/analyses/availability/injection.hpp"
#include "ninefold/generate.hpp"
#include "tests/support/backends.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

/// Groups with any threshold, units that never and that always fail, and gates that share inputs.
injection::Subject tangled_subject(int seed) {
  Dice dice(seed);
  injection::SubjectBuilder builder;
  std::vector<int> gates;
  for (int group = dice.between(1, 6); group > 0; --group) {
    std::vector<int> units(dice.between(1, 4));
    const double hazard = dice.one_in(8) ? 100.0 * dice.between(0, 1) : dice.power_of_ten(-3, -0.5);
    for (int& unit : units) unit = builder.unit({{hazard, 0}});
    gates.push_back(builder.group(dice.between(1, static_cast<int>(units.size())), units));
    if (gates.size() > 1) gates.back() = builder.gate(dice.between(1, 2), {gates.back(), gates[0], units[0]});
  }
  return builder.finish(gates);
}

using Sample = BackendTest;

TEST_P(Sample, PlainCountsTheSameFailures) {
  for (const int count : {0, 1, 31, 33}) {
    const injection::Subject subject = tangled_subject(count + 1);
    // The last batch is cut short.
    const kernels::Batches batches{
        .seed = 5, .stream = 1, .first = 2, .count = count, .size = 512, .limit = (2 + count) * 512 - 447};
    EXPECT_EQ(UNDER_TEST(sample_plain, subject.tree, batches),
              kernels::sample_plain(reference, subject.tree, batches));
  }
}

TEST_P(Sample, RareGivesTheSameWeights) {
  for (const int count : {0, 1, 31, 33, 1025}) {
    const injection::Subject subject = tangled_subject(count);
    const kernels::Mixture mixture = subject.mixture();
    const kernels::Batches batches{.seed = 7, .count = count, .size = 9, .limit = 9 * count - 4};
    const std::vector<kernels::WeightSums> expected =
        kernels::sample_rare(reference, subject.tree, mixture, batches);
    const std::vector<kernels::WeightSums> found = UNDER_TEST(sample_rare, subject.tree, mixture, batches);
    ASSERT_EQ(found.size(), count);
    for (int i = 0; i < count; ++i) {
      EXPECT_EQ(found[i].failures, expected[i].failures);
      EXPECT_NEAR(found[i].weights, expected[i].weights, 1e-12 * expected[i].weights);
      EXPECT_NEAR(found[i].squares, expected[i].squares, 1e-12 * expected[i].squares);
    }
  }
}

TEST_P(Sample, PeriodsLoseTheSameJobs) {
  for (const int count : {0, 1, 31, 33, 1025}) {
    Model model =
        generate({.kind = ModelKind::availability, .seed = static_cast<std::uint64_t>(count), .tasks = 9});
    for (Task& task : model.tasks) task.overrun_probability = count == 33 ? 0.01 : 0.1;
    model.tasks[5].voted_replicas = 3;
    model.tasks[8].firm = {2, 4};
    const kernels::ModeTable table =
        analyses::availability::ModeSubjects(
            model, availability(model, {count == 31 ? Policy::discard : Policy::firm}))
            .table();
    const kernels::Batches batches{.seed = 3, .count = count, .size = 20, .limit = 20 * count - 7};
    EXPECT_EQ(UNDER_TEST(sample_periods, table, batches), kernels::sample_periods(reference, table, batches));
  }
}

FOR_EACH_BACKEND(Sample);

}  // namespace
}  // namespace ninefold::testing
