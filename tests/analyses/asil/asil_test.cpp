#include <algorithm>
#include <cmath>
#include <map>

#include "host/analyses/asil/heuristics.hpp"
#include "host/analyses/asil/knapsack.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

class SixTasks : public ::testing::Test {
 protected:
  Model model = read_model(example("asil-six-tasks.yaml"));

  static double reliability(const AsilResult& result) {
    return 1 - result.figures.failure_probability.value();
  }
};

TEST_F(SixTasks, RcsGivesTable8) {
  const std::map<int, std::array<std::pair<double, int>, 5>> table{
      {0, {{{0.99225665, 17}, {0.99040688, 16}, {0.90483742, 16}, {0.99902971, 18}, {0.99980460, 20}}}},
      {1, {{{0.97969496, 24}, {0.98137243, 24}, {0.85214379, 22}, {0.99787492, 26}, {0.99956709, 28}}}},
      {2, {{{0.98959372, 16}, {0.98774508, 16}, {0.89583414, 14}, {0.99802525, 18}, {0.99950311, 20}}}},
      {4, {{{0.96422363, 19}, {0.96389111, 18}, {0.81873075, 18}, {0.99081007, 19}, {0.99708991, 20}}}},
      {3, {{{0.96614003, 15}, {0.96614855, 14}, {0.81873075, 15}, {0.99293484, 15}, {0.99857324, 16}}}},
      {5, {{{0.99819634, 26}, {0.99588330, 26}, {0.93239382, 22}, {0.99987338, 29}, {0.99997348, 32}}}}};
  const analyses::asil::Catalogue catalogue({}, model);
  for (const auto& [task, row] : table) {
    for (std::size_t slot = 0; slot < 5; ++slot) {
      const analyses::asil::Build& build = catalogue.greedy()[task].at(slot);
      EXPECT_NEAR(std::exp(-build.hazard), row[slot].first, 1e-8) << task << " " << slot;
      EXPECT_EQ(catalogue.money(build.cost), row[slot].second);
    }
  }
  EXPECT_NEAR(std::exp(-analyses::asil::total_hazard(analyses::asil::most_reliable(catalogue.greedy()))),
              0.99452100, 1e-8);
  double lowest = 1;
  for (const auto& builds : catalogue.greedy()) lowest *= std::exp(-builds[2].hazard);
  EXPECT_NEAR(lowest, 0.43171052, 1e-8);
}

TEST_F(SixTasks, ExactPlacementBeatsRcsWhereThePageSays) {
  const std::array<std::array<double, 5>, 2> expected{
      {{0.99225665, 0.99040688, 0.90483742, 0.99910029, 0.99980460},
       {0.98522709, 0.98137243, 0.85214379, 0.99789360, 0.99956709}}};
  const analyses::asil::Catalogue catalogue({}, model);
  for (std::size_t i = 0; i < 10; ++i)
    EXPECT_NEAR(std::exp(-catalogue.exact()[i / 5].at(i % 5).hazard), expected[i / 5][i % 5], 1e-8);
}

TEST_F(SixTasks, MdcAndMdcrgGiveThePapersResults) {
  const AsilResult mdc = asil(model, {.reliability = 0.9, .method = AsilMethod::mdc});
  EXPECT_EQ(mdc.figures.cost, 106);
  EXPECT_NEAR(reliability(mdc), 0.65648591, 1e-8);
  model.edges = {{0, 1}, {1, 2}, {2, 4}, {4, 3}, {3, 5}};
  const AsilResult mdcrg = asil(model, {.reliability = 0.9, .method = AsilMethod::mdcrg});
  EXPECT_EQ(mdcrg.figures.cost, 115);
  EXPECT_NEAR(reliability(mdcrg), 0.918901856, 1e-9);
  EXPECT_EQ(mdcrg.tasks[0].scheme, "B+B");
}

TEST_F(SixTasks, ExactGivesTheOptimaAndTheFront) {
  for (const auto& [goal, cost, reached] :
       {std::tuple{0.9, 115, 0.923286869}, {0.95, 117, 0.955087163}, {0.99, 126, 0.990675121}}) {
    const AsilResult result = asil(model, {.reliability = goal});
    EXPECT_EQ(result.figures.cost, cost);
    EXPECT_NEAR(reliability(result), reached, 1e-9);
    EXPECT_TRUE(result.optimal);
  }
  const std::vector<AsilPoint> front = asil(model, {.front = true}).front;
  ASSERT_EQ(front.size(), 27);
  EXPECT_EQ(front.front().cost, 106);
  EXPECT_EQ(front.back().cost, 136);
  for (const AsilPoint& point : front)
    EXPECT_EQ(asil(model, {.max_failure_probability = point.failure_probability}).figures.cost, point.cost);
}

TEST_F(SixTasks, TakesTheGoalInEachForm) {
  EXPECT_EQ(asil(model, {.exposure = ExposureClass::E2}).figures.cost, 126);
  EXPECT_EQ(asil(model, {.exposure = ExposureClass::E3}).figures.cost, 115);
  EXPECT_EQ(asil(model, {.reliability = 0.999999999999}).goal, Probability(1e-12));
  EXPECT_TRUE(refuses([&] { asil(model, {}); }, {"--reliability"}));
  EXPECT_TRUE(refuses([&] { asil(model, {.reliability = 1.2}); }, {"0 to 1"}));
  EXPECT_TRUE(refuses([&] { asil(model, {.front = true, .method = AsilMethod::mdc}); }, {"exact"}));
  EXPECT_TRUE(fails("ninefold asil examples/asil-six-tasks.yaml --reliability 0.999", 1,
                    {"highest reliability is 0.99452100", "'n5'"}));
  EXPECT_TRUE(contains(shell("ninefold asil examples/asil-six-tasks.yaml --reliability 0.95").out,
                       {"saving over MDCRG", "yes, proven"}));
}

TEST_F(SixTasks, ADeadlineCostsMoneyOrIsRefused) {
  const AsilResult free = asil(model, {.reliability = 0.9});
  EXPECT_TRUE(asil(model, {.reliability = 0.9, .deadline = free.figures.makespan}).optimal);
  const AsilResult tight =
      asil(model, {.reliability = 0.9, .deadline = 0.85 * free.figures.makespan.value()});
  ASSERT_TRUE(tight.feasible);
  EXPECT_TRUE(none(check(model, tight).violations));
  EXPECT_EQ(tight.optimal, tight.figures.cost == free.figures.cost);
  EXPECT_TRUE(
      contains(asil(model, {.reliability = 0.9, .deadline = 1, .effort = 0.1}).shortfall.value().reason,
               {"deadline of 1"}));
}

TEST_F(SixTasks, TheCheckerFindsEachBrokenRule) {
  model.edges = {{0, 1, 2.0}};
  const AsilResult good = asil(model, {.reliability = 0.9, .front = true});
  const auto only = [&](const char* rule, const std::function<void(Model&, AsilResult&)>& change) {
    Model changed_model = model;
    AsilResult changed = good;
    changed.figures.makespan = NAN;
    change(changed_model, changed);
    return breaks_only(check(changed_model, changed).violations, rule);
  };
  EXPECT_TRUE(only("task_count", [](Model&, AsilResult& r) { r.tasks.pop_back(); }));
  EXPECT_TRUE(only("scheme", [](Model&, AsilResult& r) {
    r.tasks[0].replicas.pop_back();
    r.tasks[0].scheme.clear();
  }));
  EXPECT_TRUE(only("scheme", [](Model&, AsilResult& r) { r.tasks[0].scheme = "A+A+A+A"; }));
  EXPECT_TRUE(only("replica_repeated",
                   [](Model&, AsilResult& r) { r.tasks[0].replicas[1] = r.tasks[0].replicas[0]; }));
  EXPECT_TRUE(only("placement", [](Model& m, AsilResult&) { m.tasks[0].levels.resize(1); }));
  EXPECT_TRUE(only("time_range", [](Model&, AsilResult& r) { r.tasks[0].replicas[0].start = -1; }));
  EXPECT_TRUE(only("replica_duration", [](Model&, AsilResult& r) { r.tasks[0].replicas[0].end = 99; }));
  EXPECT_TRUE(only("replica_early", [](Model& m, AsilResult&) { m.edges[0].time = 1000; }));
  EXPECT_TRUE(only("processor_overlap", [](Model&, AsilResult& r) {
    for (AsilReplica& replica : r.tasks[5].replicas)
      replica = {replica.processor, replica.asil, 0, replica.end.value() - replica.start.value()};
  }));
  EXPECT_TRUE(only("figure", [](Model&, AsilResult& r) { r.figures.cost = 114; }));
  EXPECT_TRUE(only("goal", [](Model&, AsilResult& r) { r.goal = 0.05; }));
  EXPECT_TRUE(only("deadline", [](Model&, AsilResult& r) { r.deadline = 5; }));
  EXPECT_TRUE(only("front", [](Model&, AsilResult& r) { std::swap(r.front[0], r.front[1]); }));

  Scratch scratch;
  const std::string saved = render(model, good, OutputFormat::json);
  EXPECT_EQ(render(model, read_asil(scratch.write("a.json", saved), model), OutputFormat::json), saved);
  const std::string forged =
      scratch.write("b.json", replaced(saved, "\"reliability\": 0.92", "\"reliability\": 0.99"));
  EXPECT_FALSE(std::get<AsilCheck>(check_file(model, forged)).valid());
}

TEST(AsilOf, FollowsTable2) {
  // Rows are S1 E1 to S3 E4, columns C1 to C3.
  const std::string table =
      "--- --- --A -AB "
      "--- --A -AB ABC "
      "--A -AB ABC BCD ";
  for (int i = 0; i < 36; ++i)
    EXPECT_EQ("-ABCD"[static_cast<int>(asil_of(i / 12 + 1, i / 3 % 4 + 1, i % 3 + 1))],
              table[i / 3 * 4 + i % 3])
        << i;
  EXPECT_EQ(asil_of(3, 4, 0), Asil::QM);
  EXPECT_EQ(parse_model("tasks: [{name: a, severity: S2, exposure: e4, controllability: 2}]").tasks[0].asil,
            Asil::B);
  EXPECT_TRUE(refuses_model("tasks: [{name: a, asil: A, severity: 3, exposure: 4, controllability: 3}]",
                            {"ASIL D instead"}));
  EXPECT_TRUE(
      refuses_model("tasks: [{name: a, severity: 3, exposure: 4}]", {"'controllability' is missing"}));
}

/// Tasks of any ASIL, on few and restricted ECUs, with costs that are whole, decimal or neither.
Model small_function(int seed) {
  Dice dice(seed);
  Model model = generate({.kind = ModelKind::asil,
                          .seed = static_cast<std::uint64_t>(seed),
                          .tasks = dice.between(1, 5),
                          .processors = dice.between(1, 5)});
  for (Task& task : model.tasks) {
    task.asil = static_cast<Asil>(std::min(dice.between(0, 6), 4));
    for (AsilLevel& level : task.levels) {
      level.cost += seed % 3 == 0 ? 0 : seed % 3 == 1 ? 0.1 * dice.between(0, 9) : dice.real(0, 1);
      std::vector<Timing::Entry> entries = level.wcet.entries();
      if (entries.size() > 1 && dice.one_in(3))
        entries.erase(entries.begin() + dice.between(0, static_cast<int>(entries.size()) - 1));
      level.wcet = Timing(entries);
    }
  }
  return model;
}

/// (cost, reliability) of every way to give each ECU a level, or none, so that they add up to the task's.
std::vector<std::pair<double, double>> all_builds(const Model& model, const Task& task) {
  std::map<double, double> best;
  for (int code = 0; code < std::pow(5, model.processors.size()); ++code) {
    double cost = 0;
    double failure = 1;
    int sum = 0;
    for (int p = 0, rest = code; rest > 0; ++p, rest /= 5) {
      if (rest % 5 == 0) continue;
      const AsilLevel& level = task.levels[rest % 5 - 1];
      sum += level.wcet.on(p) ? rest % 5 : 99;
      cost += level.cost;
      failure *= 1 - std::exp(-model.processors[p].failure_rate.value().value() *
                              level.wcet.on(p).value_or(0).value());
    }
    double& known = best[std::round(cost * 1e10) / 1e10];
    if (sum == std::max(static_cast<int>(task.asil), 1)) known = std::max(known, 1 - failure);
  }
  std::erase_if(best, [](const auto& entry) { return entry.second == 0; });
  return {best.begin(), best.end()};
}

TEST(AsilExact, EqualsBruteForceAndNeverCostsMoreThanMdcrg) {
  int cheaper = 0;
  for (int seed = 0; seed < 90; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = small_function(seed);
    std::vector<std::pair<double, double>> all{{0, 1}};
    for (const Task& task : model.tasks) {
      std::vector<std::pair<double, double>> longer;
      for (const auto& [cost, chance] : all_builds(model, task)) {
        for (const auto& sum : all) longer.emplace_back(sum.first + cost, sum.second * chance);
      }
      all = longer;
    }
    const std::vector<AsilPoint> front = asil(model, {.front = true}).front;
    for (const double goal : {0.8, 0.95, 0.99, 0.999, 0.99995}) {
      double least = INFINITY;
      for (const auto& [cost, chance] : all) least = chance >= goal ? std::min(least, cost) : least;
      const AsilResult exact = asil(model, {.reliability = goal});
      const auto point = std::find_if(front.begin(), front.end(),
                                      [&](const AsilPoint& p) { return p.failure_probability <= 1 - goal; });
      ASSERT_EQ(exact.feasible, least != INFINITY);
      ASSERT_EQ(exact.feasible, point != front.end());
      if (!exact.feasible) continue;
      EXPECT_NEAR(exact.figures.cost, least, 1e-8);
      EXPECT_NEAR(point->cost, least, 1e-8);
      const AsilResult mdcrg = asil(model, {.reliability = goal, .method = AsilMethod::mdcrg});
      EXPECT_EQ(exact.mdcrg_cost, mdcrg.feasible ? std::optional(mdcrg.figures.cost) : std::nullopt);
      EXPECT_LE(exact.figures.cost, exact.mdcrg_cost.value_or(INFINITY));
      cheaper += exact.figures.cost < exact.mdcrg_cost.value_or(0) ? 1 : 0;
    }
  }
  EXPECT_GT(cheaper, 5);
}

TEST(AsilExact, ThinnedListsKeepTheirProvenGap) {
  Model model = generate({.kind = ModelKind::asil, .tasks = 30});
  Dice dice(1);
  for (Task& task : model.tasks) {
    for (AsilLevel& level : task.levels) level.cost += dice.real(0, 1);
  }
  const analyses::asil::Catalogue catalogue({}, model);
  const analyses::asil::Front whole = analyses::asil::whole_front({}, catalogue.exact(), 1'000'000);
  const analyses::asil::Front thin = analyses::asil::whole_front({}, catalogue.exact(), 64);
  ASSERT_EQ(whole.gap, 0);
  ASSERT_GT(thin.gap, 0);
  for (std::size_t i = 0; i < whole.sums.size(); i += 7) {
    const analyses::asil::Sum& sum = whole.sums[i];
    const double budget = sum.hazard * (1 + 1e-12);
    EXPECT_TRUE(std::any_of(thin.sums.begin(), thin.sums.end(), [&](const auto& other) {
      return other.hazard <= budget && other.cost <= sum.cost + thin.gap;
    }));
    const analyses::asil::Optimum found = analyses::asil::cheapest_within({}, catalogue.exact(), budget, 4);
    EXPECT_LE(found.bound, sum.cost);
    EXPECT_LE(analyses::asil::total_hazard(found.allocation), budget);
  }
}

TEST(AsilInputs, NameWhatIsMissing) {
  const auto run = [](const std::string& tasks) {
    return [=] {
      asil(parse_model("processors: [{name: u, failure_rate: 1}]\ntasks: " + tasks), {.front = true});
    };
  };
  EXPECT_TRUE(refuses(run("[{name: a, wcet: 1}]"), {"line 2", "'a'", "no levels"}));
  EXPECT_TRUE(refuses(run("[{name: a, levels: {B: {cost: 1, wcet: 1}}}]"), {"'a'", "no scheme of ASIL D"}));
  EXPECT_EQ(
      asil(parse_model("processors: [{name: u, failure_rate: 1}]\ntasks: [{name: a, asil: QM, wcet: 1}]"),
           {.front = true})
          .tasks[0]
          .scheme,
      "QM");
}

}  // namespace
}  // namespace ninefold::testing
