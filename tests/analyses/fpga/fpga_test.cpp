#include <algorithm>
#include <cmath>

#include "host/analyses/fpga/front_search.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

class Virtex : public ::testing::Test {
 protected:
  Model model = read_model(example("virtex5.yaml"));

  [[nodiscard]] double failure_with(const std::vector<int>& replicas) const {
    FpgaResult result;
    result.upset_rate = NAN;
    result.chosen = FpgaDesign{replicas, {NAN, NAN, NAN}};
    return check(model, result).chosen.value().failure_probability.value();
  }
};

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

TEST_F(Virtex, SetsTheAdaptiveRuleBesideEachRateOfAnOrbit) {
  const FpgaResult result =
      fpga(model, {.prefetch = true, .upset_rates = {9e-13, 1e-11, 1e-12, 5e-12, 6e-12}});
  EXPECT_EQ(result.upset_rate, Rate(1e-11));
  std::vector<int> counts;
  for (const FpgaStudy& study : result.orbit) {
    const FpgaBaseline& rule = study.baselines.at(3);
    counts.push_back(rule.design.replicas[0]);
    EXPECT_LE(rule.failure_probability_in_same_time.value(), rule.design.figures.failure_probability);
    EXPECT_LE(rule.makespan_at_same_risk.value(), rule.design.figures.makespan);
  }
  EXPECT_EQ(counts, (std::vector{1, 3, 2, 2, 3}));
  Scratch scratch;
  const std::string saved = render(model, result, OutputFormat::json);
  const FpgaResult opened = read_fpga(scratch.write("f.json", saved), model);
  EXPECT_EQ(render(model, opened, OutputFormat::json), saved);
  EXPECT_TRUE(none(check(model, opened).violations));
}

TEST_F(Virtex, WithoutUpsetsTheMttfIsUnbounded) {
  const FpgaResult result = fpga(model, {.upset_rates = {0}});
  EXPECT_EQ(result.front.size(), 1);
  EXPECT_TRUE(
      contains(render(model, result, OutputFormat::json), {"\"failure_probability\": 0, \"mttf\": null"}));
}

TEST_F(Virtex, ATaskWiderThanTheDeviceIsNamed) {
  model.tasks[4].clbs = 160 * 54 + 1;
  EXPECT_TRUE(refuses([&] { fpga(model); }, {"'t5'", "wider", "55 columns"}));
  model.tasks[4].clbs = 160 * 27;
  EXPECT_EQ(fpga(model).front.back().replicas[4], 2);
}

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

TEST(FpgaFront, EqualsFullEnumerationUpToNineTasks) {
  for (int seed = 0; seed < 54; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const int tasks = 1 + seed / 6;
    Model model = generate({.kind = ModelKind::fpga,
                            .seed = static_cast<std::uint64_t>(seed),
                            .tasks = tasks,
                            .edge_probability = dice.real(0, 0.6)});
    if (seed % 3 == 0) model.fpga.value().columns = dice.between(12, 30);
    if (seed % 5 == 0) model.tasks[0].wcet = 0;
    if (seed % 7 == 0) model.tasks.back().wcet = 100.0 / 3;
    const FpgaOptions options{.prefetch = seed % 2 == 0, .max_replicas = tasks < 7 ? 4 : 3};
    const analyses::fpga::Space space(model, Graph(model), options, model.fpga.value().upset_rate.value());
    analyses::fpga::Counts all;
    for (analyses::fpga::Counts counts(tasks, 1); counts.back() <= space.most.back();) {
      all.insert(all.end(), counts.begin(), counts.end());
      for (int i = 0; ++counts[i] > space.most[i] && i + 1 < tasks; ++i) counts[i] = 1;
    }
    std::vector<kernels::DesignFigures> figures =
        kernels::evaluate_designs({Backend::reference}, space.problem, all);
    std::sort(figures.begin(), figures.end(), [](const auto& a, const auto& b) {
      return std::tie(a.makespan, a.failure) < std::tie(b.makespan, b.failure);
    });
    std::vector<kernels::DesignFigures> expected;
    for (const kernels::DesignFigures& each : figures) {
      if (expected.empty() || each.failure < expected.back().failure * (1 - 1e-12)) expected.push_back(each);
    }
    const FpgaResult result = fpga(model, options);
    EXPECT_TRUE(result.exact);
    ASSERT_EQ(result.front.size(), expected.size());
    for (std::size_t i = 0; i < expected.size(); ++i) {
      EXPECT_EQ(result.front[i].figures.makespan, Time(expected[i].makespan / space.time_scale));
      EXPECT_TRUE(close_to(result.front[i].figures.failure_probability.value(), expected[i].failure, 1e-12));
    }
  }
}

TEST(FpgaFront, GivesWayToASearchThatRepeatsOnEveryBackEnd) {
  const Model model = generate({.kind = ModelKind::fpga, .tasks = 40});
  const FpgaOptions options{.prefetch = true, .effort = 0.002};
  const FpgaResult result = fpga(model, options, Executor::cpu(2));
  EXPECT_FALSE(result.exact);
  EXPECT_GT(result.front.size(), 50);
  for (const Executor& executor : {Executor::cpu(1), Executor::reference()}) {
    EXPECT_EQ(render(model, fpga(model, options, executor), OutputFormat::csv),
              render(model, result, OutputFormat::csv));
  }
  EXPECT_FALSE(fpga(model, {.control = {.time_limit_seconds = 0}}).complete);
}

}  // namespace
}  // namespace ninefold::testing
