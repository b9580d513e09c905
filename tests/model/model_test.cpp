#include <cmath>

#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Units, ConvertIntoTheModelsUnit) {
  EXPECT_EQ(parse_time("5 ms", TimeUnit::us), Time(5000));
  EXPECT_EQ(parse_time(" 250µs ", TimeUnit::ms), Time(0.25));
  EXPECT_EQ(parse_time("2 hours", TimeUnit::min), Time(120));
  EXPECT_EQ(parse_time("+1.5e1", std::nullopt), Time(15));
  EXPECT_EQ(parse_rate("3.6/h", TimeUnit::s), Rate(0.001));
  EXPECT_EQ(parse_rate("2 per day", TimeUnit::day), Rate(2));
}

TEST(Units, FitIsTheSameDoubleAsItsRatePerHour) {
  EXPECT_EQ(parse_rate("1 FIT", TimeUnit::ms), parse_rate("1e-9/h", TimeUnit::ms));
  EXPECT_EQ(parse_rate("0.3fit", TimeUnit::s), parse_rate("3e-10 / h", TimeUnit::s));
  EXPECT_EQ(parse_rate("1.7e2 FIT", TimeUnit::h), Rate(1.7e-7));
}

TEST(Units, RefuseWhatIsUnclear) {
  const auto time = [](const char* text) { return [text] { parse_time(text, TimeUnit::ms); }; };
  EXPECT_TRUE(refuses(time("5 m"), {"'m'", "min"}));
  EXPECT_TRUE(refuses(time("1,5"), {"decimal point"}));
  EXPECT_TRUE(refuses(time("1 000"), {"not a number"}));
  EXPECT_TRUE(refuses(time("-1"), {"negative"}));
  EXPECT_TRUE(refuses(time("nan"), {"finite"}));
  EXPECT_TRUE(refuses(time("1e-400"), {"range"}));
  EXPECT_TRUE(refuses(time("1e305 day"), {"finite"}));
  EXPECT_TRUE(refuses([] { parse_rate("5 ms", TimeUnit::ms); }, {"not a rate"}));
  EXPECT_TRUE(refuses([] { parse_time("5 ms", std::nullopt); }, {"time_unit"}));
}

TEST(Validate, RefusesBadNumbersInAModelBuiltInCode) {
  const auto with = [](const std::function<void(Model&)>& change) {
    return [change] {
      Model model = read_model(example("two-tasks.yaml"));
      change(model);
      schedule(model, {.max_failure_rate = 1});
    };
  };
  EXPECT_TRUE(refuses(with([](Model& m) { m.processors[1].failure_rate = -1; }),
                      {"'P2'", "failure_rate", "negative"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.links[0].failure_rate = NAN; }), {"'P1-P2'", "finite"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.tasks[0].wcet = INFINITY; }), {"'X'", "wcet", "finite"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.tasks[0].wcet = 1e308; }), {"'X'", "1e100"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.edges[0].time = -3; }), {"'X' -> 'Y'", "negative"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.tasks[1].overrun_probability = 1.2; }), {"'Y'", "0 to 1"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.edges[0].to = 9; }), {"out of range"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.processors[0].speed = 0; }), {"speed"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.links[0].connects = {1, 1}; }), {"each once"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.processors.resize(257); }), {"256 processors"}));
  EXPECT_TRUE(refuses(with([](Model& m) { m.links[2].failure_rate.reset(); }), {"--link-failure-rate"}));
  EXPECT_TRUE(
      refuses(with([](Model& m) { m.processors[2].failure_rate.reset(); }), {"--processor-failure-rate"}));
}

TEST(Validate, ListsJustTheTasksOfACycle) {
  Model model;
  for (std::size_t t = 0; t < 200; ++t) {
    model.tasks.push_back({"t" + std::to_string(t), 1});
    if (t > 0) model.edges.push_back({t - 1, t});
  }
  model.edges.push_back({102, 100});
  EXPECT_TRUE(refuses([&] { validate(model); }, {"cycle: 't100' -> 't101' -> 't102' -> 't100';"}));
}

TEST(Connect, NamesLinksInProcessorOrder) {
  Model model{.processors = {{"A"}, {"B"}, {"C"}, {"D"}}};
  const auto names = [&](Topology topology) {
    connect(model, topology, 0);
    std::string text;
    for (const Link& link : model.links) text += link.name + " ";
    return text;
  };
  EXPECT_EQ(names(Topology::complete), "A-B A-C A-D B-C B-D C-D ");
  EXPECT_EQ(names(Topology::ring), "A-B A-D B-C C-D ");
  EXPECT_EQ(names(Topology::bus), "bus ");
  model.processors.resize(2);
  EXPECT_EQ(names(Topology::ring), "A-B ");
}

TEST(Info, TakesMeanWeightsAsWrittenAndNoEdgeTimes) {
  const ModelInfo summary = info(parse_model(R"(
processors: [{name: A, speed: 4}, {name: B}]
tasks: [{name: x, wcet: {A: 2, B: 4}}, {name: y, wcet: 5}, {name: z, wcet: 7}]
edges: [{from: x, to: y, time: 100}])"));
  EXPECT_EQ(summary.total_work, Time(15));
  EXPECT_EQ(summary.critical_path, Time(8));
  EXPECT_FALSE(info(parse_model("tasks: [{name: x}]")).total_work);
}

}  // namespace
}  // namespace ninefold::testing
