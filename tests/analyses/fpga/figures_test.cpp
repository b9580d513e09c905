#include <array>
#include <cmath>

#include "tests/analyses/fpga/virtex.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST_F(Virtex, GivesTable1) {
  const std::array<double, 9> delays{46, 11, 22, 36, 106, 117, 39, 75, 64};
  const std::array<double, 9> failures{9.08e-4, 3.64e-5, 5.23e-4, 1.84e-3, 6.23e-3,
                                       5.21e-3, 5.21e-4, 1.16e-3, 2.08e-3};
  for (const FpgaSlot& slot : fpga(model, {.max_replicas = 1}).time_table) {
    EXPECT_EQ(std::ceil(slot.config_end.value() - slot.config_start.value()), delays.at(slot.task));
    EXPECT_TRUE(close_to(slot.failure_probability.value(), failures.at(slot.task), 4e-3));
  }
}

TEST_F(Virtex, GivesTheFiguresOfTheThreeDesigns) {
  // Without prefetch they do not depend on the edges. The makespans that go with them are the paper's.
  for (const auto& [replicas, makespan, failure, mttf] :
       {std::tuple{std::vector(9, 1), 1381, 1.8376e-2, 7.515e4},
        {std::vector(9, 2), 1752, 7.638e-5, 2.294e7},
        {{1, 1, 1, 1, 2, 1, 3, 1, 1}, 1381, 1.1745e-2, 1.176e5}}) {
    EXPECT_TRUE(close_to(failure_with(replicas), failure, 1e-3));
    EXPECT_TRUE(close_to(makespan / failure_with(replicas), mttf, 1e-3));
  }
}

TEST_F(Virtex, WithoutUpsetsTheMttfIsUnbounded) {
  const FpgaResult result = fpga(model, {.upset_rates = {0}});
  EXPECT_EQ(result.front.size(), 1);
  EXPECT_TRUE(
      contains(render(model, result, OutputFormat::json), {"\"failure_probability\": 0, \"mttf\": null"}));
}

TEST(FpgaSchedule, WaitsForColumnsAndCountsResidency) {
  const Model model = parse_model(R"(
fpga: {rows: 1, columns: 4, group_size: 1, group_delay: 1, group_bits: 1, upset_rate: 1e-9}
tasks: [{name: c, wcet: 1, clbs: 2, sensitive: 1}, {name: b, wcet: 5, clbs: 1, sensitive: 1}, {name: a, wcet: 10, clbs: 2, sensitive: 1}]
edges: [{from: a, to: c}, {from: a, to: b}])");
  const std::vector<FpgaSlot> slots = fpga(model, {.prefetch = true, .max_replicas = 1}).time_table;
  // c is configured from 2 to 4 and waits until 12; b finds no column before then.
  EXPECT_EQ(slots[1].config_end, Time(4));
  EXPECT_TRUE(close_to(slots[1].failure_probability.value(), 2e-9 * (8 + 1), 1e-7));
  EXPECT_EQ(slots[2].config_start, Time(12));
  EXPECT_EQ(slots[2].end, Time(18));
}

}  // namespace
}  // namespace ninefold::testing
