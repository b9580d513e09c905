#include "tests/analyses/fpga/virtex.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST_F(Virtex, ChoosesByAlphaDeadlineOrGoal) {
  const std::vector<FpgaDesign> front = fpga(model).front;
  const auto chosen = [&](const FpgaOptions& options) {
    return fpga(model, options).chosen.value().replicas;
  };
  EXPECT_EQ(chosen({.alpha = 0}), front.front().replicas);
  EXPECT_EQ(chosen({.alpha = 1}), front.back().replicas);
  const auto failure = [&](std::size_t i) { return front.at(i).figures.failure_probability.value(); };
  const double alpha =
      (failure(0) - (failure(3) + failure(4)) / 2) / (failure(0) - failure(front.size() - 1));
  EXPECT_EQ(chosen({.alpha = alpha}), front[3].replicas);
  EXPECT_EQ(chosen({.deadline = front[5].figures.makespan}), front[5].replicas);
  EXPECT_EQ(chosen({.max_failure_probability = failure(5)}), front[5].replicas);
  EXPECT_FALSE(
      fpga(model, {.deadline = front[5].figures.makespan, .max_failure_probability = failure(6)}).chosen);
  EXPECT_TRUE(fails("ninefold fpga examples/virtex5.yaml --deadline 1", 1, {"best makespan", "'t9'"}));
  EXPECT_TRUE(fails("ninefold fpga examples/virtex5.yaml --max-failure-probability 1e-30", 1,
                    {"best failure probability", "'t5'"}));
  EXPECT_TRUE(refuses([&] { fpga(model, {.alpha = 0.5, .deadline = 1}); }, {"--alpha"}));
}

}  // namespace
}  // namespace ninefold::testing
