#include <algorithm>
#include <cmath>
#include <map>

#include "tests/analyses/asil/six_tasks.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

/// Causes that may overlap, and QM levels on some tasks.
Model function_with_causes(int seed) {
  Dice dice(seed);
  Model model = generate({.kind = ModelKind::asil,
                          .seed = static_cast<std::uint64_t>(seed),
                          .tasks = dice.between(1, 3),
                          .processors = dice.between(2, 6)});
  for (int count = dice.between(0, 4); count > 0; --count) {
    CommonCause cause{"c" + std::to_string(count)};
    for (std::size_t p = 0; p < model.processors.size(); ++p) {
      if (dice.one_in(3)) cause.takes.push_back({PartKind::processor, p});
    }
    if (!cause.takes.empty()) model.common_causes.push_back(cause);
  }
  for (Task& task : model.tasks) {
    task.asil = static_cast<Asil>(std::min(dice.between(1, 6), 4));
    if (dice.one_in(2)) task.levels.push_back({Asil::QM, dice.real(0, 4), dice.real(50, 2000)});
    for (AsilLevel& level : task.levels) {
      std::vector<Timing::Entry> entries = level.wcet.entries();
      if (entries.empty() || !dice.one_in(3)) continue;
      entries.erase(entries.begin() + dice.between(0, static_cast<int>(entries.size()) - 1));
      level.wcet = Timing(entries);
    }
  }
  return model;
}

/// By cost, the least failure probability over every way to give each ECU one of the task's levels, or none.
std::map<double, double> separated_builds(const Model& model, const Task& task) {
  const std::vector<std::vector<std::string>> schemes{
      {}, {"A", "AQ"}, {"B", "BQ", "AA"}, {"C", "CQ", "AB", "AAA"}, {"D", "DQ", "AC", "BB", "AAB", "AAAA"}};
  const int ways = static_cast<int>(task.levels.size()) + 1;
  std::map<double, double> best;
  for (int code = 0; code < std::pow(ways, model.processors.size()); ++code) {
    double cost = 0;
    double failure = 1;
    std::string scheme;
    std::vector<bool> used(model.processors.size());
    for (int p = 0, rest = code; rest > 0; ++p, rest /= ways) {
      if (rest % ways == 0) continue;
      const AsilLevel& level = task.levels[rest % ways - 1];
      scheme += level.wcet.on(p) ? "QABCD"[static_cast<int>(level.asil)] : '?';
      used[p] = true;
      cost += level.cost;
      failure *= -std::expm1(-model.processors[p].failure_rate.value().value() *
                             level.wcet.on(p).value_or(0).value());
    }
    std::ranges::sort(scheme);
    const auto takes_two = [&](const CommonCause& cause) {
      return std::ranges::count_if(cause.takes, [&](PlatformPart part) { return used[part.index]; }) > 1;
    };
    if (std::ranges::count(schemes[static_cast<int>(task.asil)], scheme) == 0 ||
        std::ranges::any_of(model.common_causes, takes_two))
      continue;
    double& known = best.try_emplace(cost, 1).first->second;
    known = std::min(known, failure);
  }
  return best;
}

TEST(AsilSeparation, ExactEqualsBruteForceAndEveryMethodKeepsTheRules) {
  int with_qm = 0;
  int dearer = 0;
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Model model = function_with_causes(seed);
    model.period = 3.6e9;
    std::vector<std::pair<double, double>> all{{0, 0}};
    for (const Task& task : model.tasks) {
      std::vector<std::pair<double, double>> longer;
      for (const auto& [cost, failure] : separated_builds(model, task)) {
        for (const auto& [sum, before] : all)
          longer.emplace_back(sum + cost, before + failure - before * failure);
      }
      all = longer;
    }
    Model loose = model;
    loose.common_causes.clear();
    for (const double goal : {0.2, 0.03, 3e-3, 3e-4, 1e-5, 1e-6}) {
      double least = INFINITY;
      for (const auto& [cost, failure] : all) least = failure <= goal ? std::min(least, cost) : least;
      // The period is an hour. Each result has passed `check`.
      const AsilResult exact = asil(model, {.max_failure_per_hour = goal});
      ASSERT_EQ(exact.feasible, least != INFINITY);
      if (!exact.feasible) continue;
      EXPECT_NEAR(exact.figures.cost, least, 1e-8);
      with_qm += exact.tasks[0].scheme.ends_with("+QM") ? 1 : 0;
      dearer += asil(loose, {.max_failure_per_hour = goal}).figures.cost < least - 1e-8 ? 1 : 0;
      const AsilResult mdcrg = asil(model, {.method = AsilMethod::mdcrg, .max_failure_per_hour = goal});
      EXPECT_TRUE(!mdcrg.feasible || mdcrg.figures.cost >= least - 1e-8);
    }
    const AsilResult cheapest = asil(model, {.method = AsilMethod::mdc});
    EXPECT_TRUE(none(check(model, cheapest).violations));
    if (seed % 4 > 0) continue;
    const AsilResult timed =
        asil(model, {.deadline = 0.9 * cheapest.figures.makespan.value(), .effort = 0.05});
    EXPECT_TRUE(!timed.feasible || check(model, timed).valid());
  }
  EXPECT_GT(with_qm, 20);
  EXPECT_GT(dearer, 20);
}

TEST_F(SixTasks, TheCheckerFindsASharedCause) {
  const AsilResult result = asil(model, {.reliability = 0.99});
  model.common_causes = {{"supply", {{PartKind::processor, 0}, {PartKind::link, 0}}}};
  connect(model, Topology::bus, std::nullopt);
  EXPECT_TRUE(none(check(model, result).violations));
  model.common_causes[0].takes.push_back({PartKind::processor, 1});
  EXPECT_TRUE(breaks_only(check(model, result).violations, "common_cause"));
}

TEST(AsilSeparation, QmStandsOnlyBesideTheWholeLevel) {
  const Model model = parse_model(R"(
processors: [{name: P, failure_rate: 0.1}, {name: Q, failure_rate: 0.1}, {name: R, failure_rate: 0.1}]
tasks: [{name: t, asil: B, levels: {QM: {cost: 1, wcet: 1}, A: {cost: 9, wcet: 1}, B: {cost: 10, wcet: 1}}}])");
  for (const AsilMethod method : {AsilMethod::exact, AsilMethod::mdcrg}) {
    const AsilResult found = asil(model, {.reliability = 0.99, .method = method});
    EXPECT_EQ(found.tasks.at(0).scheme, "B+QM");
    EXPECT_EQ(found.figures.cost, 11);
    EXPECT_NEAR(found.figures.failure_probability.value(), 0.00905591700606, 1e-13);
  }
  using enum Asil;
  for (const std::vector<Asil>& levels : {std::vector{A, QM}, {A, A, QM}, {B, QM, QM}, {QM, QM}}) {
    AsilResult forged{.feasible = true, .tasks = {AsilTask{}}};
    for (std::size_t p = 0; p < levels.size(); ++p) forged.tasks[0].replicas.push_back({p, levels[p], 0, 1});
    EXPECT_TRUE(breaks_only(check(model, forged).violations, "scheme"));
  }
}

}  // namespace
}  // namespace ninefold::testing
