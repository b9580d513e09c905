#include <algorithm>
#include <cmath>

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

/// Task t runs on A for 2, and then u for 2.
Model pair_on(const std::string& links, const std::string& edge, const std::string& places = "{B: 2}") {
  return parse_model(R"(
processors: [{name: A, failure_rate: 1e-6}, {name: B, failure_rate: 1e-6}, {name: C, failure_rate: 1e-3}]
tasks:
  - {name: t, asil: A, levels: {A: {cost: 1, wcet: {A: 2}}}}
  - {name: u, asil: A, levels: {A: {cost: 1, wcet: )" +
                     places + "}}}\nlinks: " + links + "\nedges: [{from: t, to: u, " + edge + "}]");
}

TEST(AsilMessages, TakeTheQuickestPathBetweenTheirEcus) {
  const auto makespan = [](const Model& model) { return asil(model, {.reliability = 0.9}).figures.makespan; };
  EXPECT_EQ(makespan(pair_on("{topology: complete}", "time: {A-C: 5, B-C: 5}")), Time(14));
  EXPECT_EQ(makespan(pair_on("{topology: complete}", "time: {A-B: 1, A-C: 50, B-C: 50}")), Time(5));
  EXPECT_EQ(makespan(pair_on("[{connects: [A, B], bandwidth: 100}, {connects: [A, B, C]}]", "data: 100")),
            Time(5));
  EXPECT_EQ(makespan(pair_on("[{connects: [A, C]}, {connects: [B, C]}]", "time: 3")), Time(10));
  EXPECT_EQ(makespan(pair_on("[]", "data: 3")), Time(7));
}

TEST(AsilMessages, NeedAPath) {
  const std::string links = "[{connects: [A, C]}]";
  EXPECT_TRUE(contains(asil(pair_on(links, "time: 1"), {.reliability = 0.9}).shortfall.value().reason,
                       {"'t' -> 'u'", "no path"}));
  const Model model = pair_on(links, "time: 0", "{B: 2, C: 2}");
  AsilResult found = asil(model, {.reliability = 0.9});
  ASSERT_EQ(found.tasks.at(1).replicas[0].processor, 2U);
  EXPECT_TRUE(found.ignored.empty());
  EXPECT_EQ(asil(model, {.front = true}).ignored.at(0).key, "connects");
  EXPECT_FALSE(asil(model, {.reliability = 0.9, .method = AsilMethod::mdcrg}).feasible);
  found.tasks[1].replicas[0].processor = 1;
  EXPECT_TRUE(breaks(check(model, found).violations, "path"));
}

TEST(AsilMessages, SolverAndCheckerAgreeWithFloydAndWarshall) {
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    Model model = pair_on("[]", "time: 1.5");
    for (const char* name : {"D", "E", "F"}) model.processors.push_back({name, 1e-6});
    std::vector<Timing::Entry> entries{{0, 4}};
    for (std::size_t link = 0; link < 7; ++link) {
      const std::size_t first = dice.between(0, 5);
      model.links.push_back(
          {std::to_string(link), {first, (first + dice.between(1, 2)) % 6}, {}, dice.real(1, 9)});
      if (dice.one_in(4)) model.links.back().connects.push_back((first + 3) % 6);
      if (link > 0 && !dice.one_in(4)) entries.push_back({link, dice.real(0, 9)});
    }
    if (seed % 3 > 0) model.edges[0] = seed % 3 == 1 ? Edge{0, 1, Timing(entries)} : Edge{0, 1, {}, 7};
    std::vector<std::vector<double>> time(6, std::vector<double>(6, INFINITY));
    for (std::size_t link = 0; link < 7; ++link) {
      for (const std::size_t a : model.links[link].connects) {
        for (const std::size_t b : model.links[link].connects)
          time[a][b] = std::min(time[a][b], time_on(model, model.edges[0], link).value_or(INFINITY));
      }
    }
    for (int i = 0; i < 216; ++i)
      time[i / 6 % 6][i % 6] =
          std::min(time[i / 6 % 6][i % 6], time[i / 6 % 6][i / 36] + time[i / 36][i % 6]);
    AsilResult found = asil(model, {.reliability = 0.9, .effort = 0.01});
    ASSERT_EQ(found.feasible, std::isfinite(time[0][1]));
    if (!found.feasible) continue;
    EXPECT_NEAR(found.figures.makespan.value(), 4 + time[0][1], 1e-12);
    found.tasks[1].replicas[0] = {1, Asil::A, 1.999 + time[0][1], 3.999 + time[0][1]};
    EXPECT_TRUE(breaks(check(model, found).violations, "replica_early"));
  }
}

}  // namespace
}  // namespace ninefold::testing
