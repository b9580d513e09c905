#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Info, TakesMeanWeightsAsWrittenAndNoEdgeTimes) {
  const ModelInfo summary = info(parse_model(R"(
processors: [{name: A, speed: 4}, {name: B}]
tasks: [{name: x, wcet: {A: 2, B: 4}}, {name: y, wcet: 5}, {name: z, wcet: 7}]
edges: [{from: x, to: y, time: 100}])"));
  EXPECT_EQ(summary.total_work, Time(15));
  EXPECT_EQ(summary.critical_path, Time(8));
  EXPECT_FALSE(info(parse_model("tasks: [{name: x}]")).total_work);
}

TEST(Info, CallsAModelReadyJustIfTheCommandTakesIt) {
  const std::map<std::string, std::string> lines{
      {"schedule and pareto", "schedule --max-failure-probability 1 --effort 0.001"},
      {"goals per hour", "schedule --max-failure-per-hour 1 --effort 0.001"},
      {"asil", "asil --reliability 0"}};
  int ready = 0;
  for (const char* name : {"vehicle.yaml", "two-tasks.yaml", "rosace.yaml", "uav.yaml", "virtex5.yaml",
                           "asil-six-tasks.yaml", "periodic-two-tasks.yaml", "wiper.amxmi"}) {
    for (const Readiness& one : readiness(read_model(example(name)))) {
      if (one.command == "safety") continue;
      const int code =
          shell("ninefold " + (lines.contains(one.command) ? lines.at(one.command) : one.command) +
                " examples/" + name)
              .code;
      ready += one.lacks.empty() ? 1 : 0;
      // These two also run without the keys that make them worth asking.
      if (!one.lacks.empty() && (one.command == "availability" || one.command == "goals per hour")) continue;
      EXPECT_EQ(code != 2, one.lacks.empty()) << name << ": " << one.command;
    }
  }
  EXPECT_GE(ready, 12);
}

TEST(Info, NamesAllThatIsLacking) {
  const Model model = parse_model("tasks: [{name: a, wcet: 1}, {name: b}]\nprocessors: [{name: P}]");
  EXPECT_TRUE(contains(render(model, info(model), OutputFormat::full_table),
                       {"ready for no analysis",
                        "wcet of task 'b'; failure_rate (--processor-failure-rate) of processor 'P'"}));
}

}  // namespace
}  // namespace ninefold::testing
