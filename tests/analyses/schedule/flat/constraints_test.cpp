#include <set>

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"
#include "tests/support/vehicles.hpp"

namespace ninefold::testing {
namespace {

std::set<std::size_t> hosts_in(const Schedule& schedule, std::size_t task) {
  std::set<std::size_t> hosts;
  for (const Replica& replica : schedule.replicas) {
    if (replica.task == task) hosts.insert(replica.processor);
  }
  return hosts;
}

Model constrained_vehicle(std::uint64_t seed) {
  Model model = vehicle(seed, 10, 6, static_cast<Wiring>(seed % 3));
  model.tasks[0].placement = {4, 1};
  model.tasks[2].min_replicas = 3;
  model.tasks[3].max_replicas = 2;
  model.tasks[4].offset = 20;
  model.tasks[1].deadline = 22;
  model.tasks[9].processor = 5;
  model.tasks[9].safety_related = false;
  model.apart = {{0, 5, 6}};
  model.together = {{6, 7}, {7, 8}};
  return model;
}

TEST(Constraints, AreKeptWithAndWithoutRouters) {
  const std::vector<ScheduleOptions> requests{{.max_failure_probability = 1e-9},
                                              {.max_failure_rate = 1e-12, .routing = false},
                                              {.deadline = 200},
                                              {.tolerate = 1},
                                              {.max_failure_per_hour = 1e-6}};
  for (std::uint64_t seed = 0; seed < 15; ++seed) {
    SCOPED_TRACE(seed);
    Model model = constrained_vehicle(seed);
    ScheduleOptions options = requests[seed % requests.size()];
    options.effort = 0.03;
    const ScheduleResult result = schedule(model, options);
    ASSERT_TRUE(result.feasible) << result.shortfall.value().reason;
    EXPECT_EQ(result.schedule.routers.empty(), seed % requests.size() != 0);
    const auto hosts = [&](std::size_t task) { return hosts_in(result.schedule, task); };
    EXPECT_EQ(hosts(0), (std::set<std::size_t>{1, 4}));
    EXPECT_EQ(hosts(9), std::set<std::size_t>{5});
    EXPECT_GE(hosts(2).size(), 3U);
    EXPECT_LE(hosts(3).size(), 2U);
    EXPECT_TRUE(hosts(6) == hosts(7) && hosts(7) == hosts(8));
    std::set<std::size_t> all = hosts(0);
    all.merge(hosts(5));
    all.merge(hosts(6));
    EXPECT_EQ(all.size(), 2 + hosts(5).size() + hosts(6).size());
    for (const Replica& replica : result.schedule.replicas)
      EXPECT_TRUE((replica.task != 4 || replica.start >= 20) && (replica.task != 1 || replica.end <= 22));
    EXPECT_TRUE(result.ignored.empty());
    EXPECT_TRUE(none(check(model, result).violations));
  }
}

TEST(Constraints, AreEachVerifiedByTheChecker) {
  Model free = vehicle(1, 3, 4, Wiring::two_buses);
  free.edges.clear();
  for (Task& task : free.tasks) task.wcet = 2;
  const Schedule given{{{0, 0, 0, 2}, {0, 1, 1, 3}, {1, 1, 3, 5}, {2, 1, 5, 7}}};
  const auto with = [&](const auto& change) {
    Model model = free;
    change(model);
    return check(model, given).violations;
  };
  EXPECT_TRUE(none(with([](Model& model) {
    model.tasks[0].placement = {1, 0};
    model.tasks[0].min_replicas = model.tasks[0].max_replicas = 2;
    model.tasks[1].processor = 1;
    model.tasks[1].offset = 3;
    model.tasks[1].deadline = 2;
    model.together = {{1, 2}};
  })));
  EXPECT_TRUE(breaks_only(with([](Model& model) { model.tasks[0].placement = {0, 1, 2}; }), "placement"));
  EXPECT_TRUE(breaks_only(with([](Model& model) { model.tasks[0].processor = 0; }), "placement"));
  EXPECT_TRUE(breaks_only(with([](Model& model) { model.tasks[1].min_replicas = 2; }), "min_replicas"));
  EXPECT_TRUE(breaks_only(with([](Model& model) { model.tasks[0].max_replicas = 1; }), "max_replicas"));
  EXPECT_TRUE(breaks_only(with([](Model& model) { model.tasks[0].offset = 0.5; }), "offset"));
  EXPECT_TRUE(breaks_only(with([](Model& model) { model.tasks[0].deadline = 2.5; }), "task_deadline"));
  EXPECT_TRUE(breaks_only(with([](Model& model) { model.apart = {{0, 2}}; }), "apart"));
  EXPECT_TRUE(breaks_only(with([](Model& model) { model.together = {{0, 1}}; }), "together"));
}

TEST(Constraints, AreNamedAsIgnoredByBsh) {
  const ScheduleResult result =
      schedule(constrained_vehicle(1), {.max_failure_probability = 1, .method = ScheduleMethod::bsh});
  std::set<std::string> keys;
  for (const IgnoredKey& one : result.ignored) keys.insert(one.key);
  EXPECT_EQ(keys, (std::set<std::string>{"apart", "deadline", "max_replicas", "min_replicas", "offset",
                                         "placement", "processor", "together"}));
}

TEST(Constraints, SurviveWritingAndReading) {
  const Model model = constrained_vehicle(1);
  for (const ModelFormat format : {ModelFormat::yaml, ModelFormat::json}) {
    const Model read = parse_model(render(model, format));
    EXPECT_EQ(read.apart, model.apart);
    EXPECT_EQ(read.together, model.together);
    EXPECT_EQ(read.tasks[0].placement, model.tasks[0].placement);
  }
}

TEST(Constraints, FollowTheirProcessorsToAnotherPlatform) {
  Scratch scratch;
  const std::string model = scratch.write(
      "model.yaml", "processors: [{name: A}, {name: B}]\ntasks: [{name: t, wcet: 1, placement: [B]}]");
  const std::string platform =
      scratch.write("platform.yaml", "processors: [{name: B}, {name: C}, {name: A}]");
  EXPECT_EQ(read_model(model, {.platform = platform}).tasks[0].placement, std::vector<std::size_t>{0});
  EXPECT_TRUE(read_model(model, {.processors = 1}).tasks[0].placement.empty());
}

TEST(Constraints, ThatContradictThemselvesAreRefused) {
  const auto model_with = [](const std::string& task, const std::string& rest) {
    return [=] {
      parse_model("processors: [{name: A}, {name: B}]\ntasks: [{name: a, " + task + "}, {name: b}]\n" + rest);
    };
  };
  EXPECT_TRUE(refuses(model_with("placement: [A, A]", ""), {"task 'a'", "twice"}));
  EXPECT_TRUE(refuses(model_with("placement: [A], processor: B", ""), {"contradicts processor"}));
  EXPECT_TRUE(refuses(model_with("placement: [A], min_replicas: 2", ""), {"min_replicas"}));
  EXPECT_TRUE(refuses(model_with("min_replicas: 3, max_replicas: 2", ""), {"above max_replicas"}));
  EXPECT_TRUE(refuses(model_with("wcet: 1", "apart: [a, b]"), {"apart: [[a, b]"}));
  EXPECT_TRUE(refuses(model_with("wcet: 1", "together: [[a, c]]"), {"'c'"}));
}

TEST(Constraints, OfAPlacementKeepItsProcessorsAndLanes) {
  Model model = vehicle(2, 3, 4, Wiring::two_buses);
  model.edges = {{0, 1, 1.0}, {1, 2, 1.0}};
  const Placement placement{{{0, 0, "x"}, {0, 2, "y"}, {1, 3, "x"}, {1, 1, "y"}}};
  ScheduleResult result = schedule(model, {.effort = 0.03, .placement = placement});
  ASSERT_TRUE(result.feasible);
  std::set<std::pair<std::size_t, std::size_t>> pairs;
  for (const Transfer& transfer : result.schedule.transfers) {
    if (transfer.edge == 0) pairs.emplace(transfer.source, transfer.target);
  }
  EXPECT_EQ(pairs, (std::set<std::pair<std::size_t, std::size_t>>{{0, 3}, {2, 1}}));
  EXPECT_TRUE(none(check(model, result).violations));
  std::swap(result.placement.replicas[0].lane, result.placement.replicas[1].lane);
  EXPECT_TRUE(breaks_only(check(model, result).violations, "lane"));
  // Each of these lanes hangs on both supplies.
  EXPECT_FALSE(schedule(model, {.effort = 0.03, .tolerate = 1, .placement = placement}).feasible);
}

}  // namespace
}  // namespace ninefold::testing
