#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Generate, GivesTheSameModelOnEveryMachine) {
  // Saved plans and published seeds depend on these very draws.
  EXPECT_EQ(render(generate({.seed = 7, .tasks = 4, .processors = 2}), ModelFormat::yaml), R"(format: 1
time_unit: ms
processors:
  - {name: P1, failure_rate: 0.0001}
  - {name: P2, failure_rate: 1.0e-05}
links: {topology: complete, failure_rate: 0.0005}
tasks:
  - {name: t0, wcet: {P1: 5, P2: 11}}
  - {name: t1, wcet: {P1: 5, P2: 11}}
  - {name: t2, wcet: {P1: 7, P2: 8}}
  - {name: t3, wcet: {P1: 14, P2: 14}}
edges:
  - {from: t2, to: t3, time: 7}
)");
}

TEST(Generate, MakesEachKindAndShapeAtAnySize) {
  for (int kind = 0; kind < 5; ++kind) {
    for (const int tasks : {1, 2, 30}) {
      GenerateOptions options{.kind = static_cast<ModelKind>(kind), .tasks = tasks};
      if (options.kind != ModelKind::periodic) options.shape = static_cast<GraphShape>((kind + tasks) % 4);
      const std::string text = render(generate(options), ModelFormat::yaml);
      EXPECT_EQ(info(parse_model(text)).tasks, tasks);
      options.seed = 2;
      EXPECT_NE(render(generate(options), ModelFormat::yaml), text);
    }
  }
}

TEST(Generate, KeepsTheCommunicationRatioAndTheShape) {
  const Model model = generate({.tasks = 2000, .shape = GraphShape::fork_join, .communication_ratio = 0.25});
  double sum = 0;
  std::vector<int> inputs(2000);
  for (const Edge& edge : model.edges) {
    sum += edge.time.everywhere().value().value();
    ++inputs[edge.to];
  }
  EXPECT_NEAR(sum / static_cast<double>(model.edges.size()) / (info(model).total_work.value().value() / 2000),
              0.25, 0.01);
  EXPECT_EQ(std::count(inputs.begin(), inputs.end(), 0), 1);
  EXPECT_NEAR(static_cast<double>(
                  generate({.kind = ModelKind::fpga, .tasks = 200, .edge_probability = 0.1}).edges.size()),
              1990, 150);
}

TEST(Generate, UUniFastHitsItsUtilization) {
  double first = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    double sum = 0;
    for (const Task& task :
         generate({.kind = ModelKind::periodic, .seed = seed, .tasks = 4, .utilization = 0.8}).tasks) {
      const double share = task.wcet.everywhere().value().value() / task.period.value().value();
      first += sum == 0 ? share / 300 : 0;
      sum += share;
    }
    EXPECT_NEAR(sum, 0.8, 0.004);
  }
  EXPECT_NEAR(first, 0.2, 0.03);
}

TEST(Generate, RefusesAnOptionThatDoesNotApply) {
  EXPECT_TRUE(fails("ninefold generate asil --clbs 5", 2, {"--clbs", "does not apply"}));
  EXPECT_TRUE(fails("ninefold generate layered --wcet 9:3", 2, {"--wcet"}));
  EXPECT_TRUE(fails("ninefold generate fpga --tasks 2000000", 2, {"--tasks", "1000000"}));
}

}  // namespace
}  // namespace ninefold::testing
