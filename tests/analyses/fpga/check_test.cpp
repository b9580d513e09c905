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

}  // namespace
}  // namespace ninefold::testing
