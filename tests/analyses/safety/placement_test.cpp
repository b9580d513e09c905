#include "tests/support/helpers.hpp"
#include "tests/support/random_designs.hpp"

namespace ninefold::testing {
namespace {

const std::string two_buses = R"(
processors: [{name: A}, {name: B}, {name: C}, {name: D}]
links: [{name: one, connects: [A, B, C, D]}, {name: two, connects: [A, B, C, D]}]
tasks: [{name: a, wcet: 1}, {name: b, wcet: 1}]
edges: [{from: a, to: b, time: 2}]
)";

Schedule placed(const Model& model, const std::string& table) {
  Scratch scratch;
  return lay_out(model, read_placement(scratch.write("placement.csv", table), model));
}

TEST(Placement, WithoutLanesEachReplicaHearsAllByBroadcastOnItsOwnBus) {
  const Model model = parse_model(two_buses);
  const Schedule schedule = placed(model, "Task;ECU\na;A\na;B\nb;C\nb;D\n");
  EXPECT_EQ(schedule.transfers.size(), 4U);
  const SafetyResult result = safety(model, schedule);
  EXPECT_EQ(result.makespan, 4);
  EXPECT_EQ(result.tolerates, 1);
}

TEST(Placement, LanesDoNotTalkAndKeepToTheBusOfTheirSupply) {
  const Model model = parse_model(
      two_buses + "common_causes: [{name: left, takes: [A, C, two]}, {name: right, takes: [B, D, one]}]");
  const Schedule schedule = placed(model, "task,processor,lane\na,A,1\na,B,2\nb,C,1\nb,D,2\n");
  EXPECT_EQ(schedule.transfers.size(), 2U);
  EXPECT_EQ(safety(model, schedule).tolerates, 1);
}

TEST(Placement, LanesDoNotTalkEvenOnOneProcessor) {
  const Model model = parse_model(R"(
processors: [{name: A, failure_rate: 0.1}, {name: B, failure_rate: 0.1}]
links: [{name: bus, connects: [A, B], failure_rate: 0.1}]
tasks: [{name: a, wcet: 1}, {name: b, wcet: 1}]
edges: [{from: a, to: b, time: 2}]
)");
  Scratch scratch;
  const Schedule crossed = placed(model, "task,processor,lane\na,A,1\na,B,2\nb,B,1\nb,A,2\n");
  const Schedule saved =
      read_schedule(scratch.write("schedule.json", export_schedule(model, crossed)), model).schedule;
  EXPECT_EQ(safety(model, saved).single_points.size(), 3U);
  // Each lane is a series that is busy for 4.
  const double both = std::pow(-std::expm1(-0.4), 2);
  EXPECT_NEAR(check(model, saved).figures.value().failure_probability.value(), both, 1e-12);
  EXPECT_NEAR(simulate(model, saved).estimate.value(), both, 0.05 * both);
}

TEST(Placement, ALaneFallsBackOnReplicasWithoutOne) {
  EXPECT_EQ(
      placed(parse_model(two_buses), "task,processor,lane\na,A,\na,B,2\nb,C,1\nb,D,\n").transfers.size(), 3U);
}

TEST(Placement, BadTablesAreRefusedWithPlaceAndCause) {
  const Model model = parse_model(replaced(two_buses, "name: b, wcet: 1", "name: b, wcet: {C: 1, D: 1}"));
  for (const auto& [table, parts] : std::vector<std::pair<std::string, std::vector<std::string>>>{
           {"task,processor\na,A\n", {"placement.csv", "'b'", "no row"}},
           {"task,processor\na,A\nb,E\n", {":3", "'E'"}},
           {"task,processor\na,A\nb,\n", {":3", "no processor"}},
           {"task,processor\na,A\nb,A\n", {":3", "no WCET"}},
           {"task,processor\na,A\na,A\nb,C\n", {":3", "twice", "line 2"}},
           {"task,processor,lnae\na,A,1\nb,C,1\n", {"'lnae'", "'lane'"}},
           {"task,processor,lane\na,A,1\nb,C,2\n", {":3", "lane '2'", "'a'"}},
           {"task,processor,lane\na,A,x\nb,C,X\n", {":3", "one way"}}}) {
    const std::string& text = table;
    EXPECT_TRUE(refuses([&] { placed(model, text); }, parts)) << table;
  }
  Model islands = model;
  islands.links = {{"one", {0, 1}}};
  EXPECT_TRUE(refuses([&] { placed(islands, "task,processor\na,A\nb,C\n"); }, {":3", "no path"}));
}

TEST(Placement, AnyPlacementGivesAValidScheduleThatSurvivesSaving) {
  Scratch scratch;
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    const Model model = wild_model(seed, 12, 5);
    Dice dice(seed);
    Placement placement;
    for (std::size_t task = 0; task < model.tasks.size(); ++task) {
      const std::size_t before = placement.replicas.size();
      for (std::size_t p = 0; p < model.processors.size(); ++p) {
        const bool first = placement.replicas.size() == before;
        if (wcet_on(model, model.tasks[task].wcet, p) && (first || dice.one_in(2)))
          placement.replicas.push_back({task, p, first ? "" : std::to_string(p % 2)});
      }
    }
    const std::string saved =
        scratch.write("schedule.json", export_schedule(model, lay_out(model, placement)));
    EXPECT_TRUE(none(check(model, read_schedule(saved, model)).violations)) << seed;
  }
}

TEST(Placement, IsNeverOverwritten) {
  Scratch scratch;
  const std::string table = scratch.write("lanes.csv", file_text(example("steer.lanes.csv")));
  for (const std::string flag : {" -o ", " --export-open-psa ", " --export-schedule "})
    EXPECT_TRUE(fails(std::string("ninefold safety examples/steer.yaml --placement ")
                          .append(table)
                          .append(flag)
                          .append(table),
                      2, {"would be lost"}));
}

TEST(Placement, GetsNoSinglePointFromTheWiringThatIsChosenForIt) {
  const std::string common =
      "processors: [{name: A}, {name: B}, {name: C}, {name: D}]\n"
      "tasks: [{name: sense, wcet: 1}, {name: act, wcet: 1}, {name: monitor, wcet: 1}]\n"
      "edges: [{from: sense, to: act, time: 1}, {from: sense, to: monitor, time: 1}]\n";
  const auto expect_none = [](const Model& model, Placement placement) {
    for (std::size_t turn = 0; turn < placement.replicas.size(); ++turn) {
      std::rotate(placement.replicas.begin(), placement.replicas.begin() + 1, placement.replicas.end());
      EXPECT_TRUE(safety(model, lay_out(model, placement)).single_points.empty()) << turn;
    }
  };
  // One lane has a link of its own, and the other only the bus.
  expect_none(
      parse_model(common + "links: [{name: can, connects: [A, B, C, D]}, {name: spi, connects: [A, B]}]"),
      {{{0, 0, "a"}, {1, 1, "a"}, {2, 0, "a"}, {0, 2, "b"}, {1, 3, "b"}, {2, 2, "b"}}});
  // A detour for the monitor would take the link that a lane needs.
  expect_none(parse_model(common + "links: {topology: complete}"),
              {{{0, 1, "a"}, {0, 2, "b"}, {1, 0, "a"}, {1, 3, "b"}, {2, 1}, {2, 2}}});
}

TEST(Placement, WithoutCopiesUsesNoMoreBusesThanItNeeds) {
  const Model model = parse_model(
      "processors: [{name: A}, {name: B}]\n"
      "links: [{name: one, connects: [A, B]}, {name: two, connects: [A, B]}]\n"
      "tasks: [{name: a, wcet: 1}, {name: b, wcet: 1}, {name: c, wcet: 1}]\n"
      "edges: [{from: a, to: b, time: 1}, {from: b, to: c, time: 1}]");
  EXPECT_EQ(safety(model, lay_out(model, {{{0, 0}, {1, 1}, {2, 0}}})).single_points.size(), 3U);
}

}  // namespace
}  // namespace ninefold::testing
