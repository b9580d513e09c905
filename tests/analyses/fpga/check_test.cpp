#include "tests/analyses/fpga/virtex.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST_F(Virtex, TheCheckerFindsEachBrokenRule) {
  FpgaResult good = fpga(model, {.prefetch = true});
  good.front.clear();
  good.baselines.clear();
  const auto found = [&](const std::function<void(Model&, FpgaResult&)>& change) {
    Model changed_model = model;
    FpgaResult changed = good;
    change(changed_model, changed);
    return check(changed_model, changed).violations;
  };
  EXPECT_TRUE(breaks_only(found([](Model& m, FpgaResult&) { m.fpga.value().columns = 16; }), "area"));
  EXPECT_TRUE(breaks_only(found([](Model& m, FpgaResult&) { m.fpga.value().columns = 14; }), "area"));
  EXPECT_TRUE(breaks_only(found([](Model&, FpgaResult& r) { r.prefetch = false; }), "prefetch"));
  EXPECT_TRUE(breaks_only(found([](Model&, FpgaResult& r) { r.max_replicas = 2; }), "replica_cap"));
  EXPECT_TRUE(
      breaks_only(found([](Model&, FpgaResult& r) { r.chosen.value().replicas[2] = 0; }), "replica_missing"));
  EXPECT_TRUE(breaks_only(found([](Model&, FpgaResult& r) { r.time_table.pop_back(); }), "task_count"));
  EXPECT_TRUE(
      breaks_only(found([](Model& m, FpgaResult&) { m.tasks[0].config_delay = 1; }), "config_duration"));
  EXPECT_TRUE(breaks_only(found([](Model&, FpgaResult& r) { r.upset_rate = 1e-12; }), "figure"));
  EXPECT_TRUE(breaks_only(found([](Model&, FpgaResult& r) { r.deadline = 10; }), "deadline"));
  EXPECT_TRUE(breaks_only(found([](Model&, FpgaResult& r) { r.goal = 1e-20; }), "goal"));
  EXPECT_TRUE(breaks_only(found([](Model&, FpgaResult& r) {
                            r.front = {r.chosen.value(), r.chosen.value()};
                          }),
                          "front"));
  EXPECT_TRUE(breaks(found([](Model& m, FpgaResult&) { m.tasks[0].wcet = 1; }), "replica_duration"));
  EXPECT_TRUE(breaks(found([](Model& m, FpgaResult&) { m.edges.push_back({4, 5}); }), "replica_early"));
  EXPECT_TRUE(
      breaks(found([](Model&, FpgaResult& r) { r.time_table[1].config_start = 0; }), "config_overlap"));
}

/// a is configured from 0 to 2 and runs until 3; b is configured from 2 to 4. Each takes two columns.
class PrefetchedPair : public ::testing::Test {
 protected:
  void SetUp() override {
    result.front.clear();
    result.baselines.clear();
    ASSERT_TRUE(none(check(model, result).violations));
  }

  Model model = parse_model(R"(
fpga: {rows: 1, columns: 4, group_size: 1, group_delay: 1, group_bits: 1, upset_rate: 1e-9}
tasks: [{name: a, wcet: 1, clbs: 2, sensitive: 1}, {name: b, wcet: 1, clbs: 2, sensitive: 1}]
edges: [{from: a, to: b}])");
  FpgaResult result = fpga(model, {.prefetch = true, .max_replicas = 1});
};

TEST_F(PrefetchedPair, TheCheckerFindsOneColumnTooMany) {
  model.fpga.value().columns = 3;
  EXPECT_TRUE(breaks_only(check(model, result).violations, "area"));
}

TEST_F(PrefetchedPair, TheCheckerFindsAConfigurationThatOnlyStartsEarly) {
  result.prefetch = false;
  EXPECT_TRUE(breaks_only(check(model, result).violations, "prefetch"));
}

}  // namespace
}  // namespace ninefold::testing
