#include <cmath>

#include "tests/analyses/asil/six_tasks.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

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

TEST_F(SixTasks, TheCheckerFindsAFrontThatIsOutOfOrderInOneFigure) {
  const AsilResult good = asil(model, {.reliability = 0.9, .front = true});
  AsilResult changed = good;
  std::swap(changed.front[0].cost, changed.front[1].cost);
  EXPECT_TRUE(breaks_only(check(model, changed).violations, "front"));
  changed = good;
  changed.front[1].failure_probability = changed.front[0].failure_probability;
  EXPECT_TRUE(breaks_only(check(model, changed).violations, "front"));
}

}  // namespace
}  // namespace ninefold::testing
