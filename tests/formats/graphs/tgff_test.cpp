#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

const std::string quirky_tgff = R"(# two graphs
@HYPERPERIOD 300
@MEMORY 8388608 1
@COMMUN_QUANT 0 {
0 4E3
1 2
}
@TASK_GRAPH 0 {
PERIOD 300
TASK src TYPE 0 HOST 1
TASK sink TYPE 1
ARC a0 FROM src to sink TYPE 0
HARD_DEADLINE d0 ON sink AT 300
}
@TASK_GRAPH 1
{
TASK src TYPE 1
TASK mid TYPE 1
TASK end TYPE 0
ARC a0 FROM src TO mid TYPE 1
ARC a0 FROM mid TO end TYPE 1
}
@TASK_GRAPH 2 {
TASK alone TYPE 0
}
@PROC 0 {
# price buffered idle_power
  33    1        0.16
#----------
# type version valid task_time code_bits
# Type conversion
0 0 1 1.5e-3 100
1 0 0 0      0
}
@PE 1 {
# type version time
0 0 2
1 0 3 }
@LINK 0 {
# use_price bit_time
0 2.2e-9
}
)";

TEST(Tgff, ReadsTheQuirksOfTheField) {
  std::string warning;
  const Model model =
      parse_model(quirky_tgff, {.on_warning = [&](const std::string& text) { warning = text; }});
  ASSERT_EQ(model.tasks.size(), 6);
  ASSERT_EQ(model.edges.size(), 3);
  ASSERT_EQ(model.processors.size(), 2);
  EXPECT_EQ(model.tasks[0].name + " " + model.tasks[2].name + " " + model.processors[1].name,
            "0/src 1/src PE1");
  EXPECT_EQ(model.tasks[0].wcet.on(0), Time(1.5e-3));
  EXPECT_FALSE(model.tasks[1].wcet.on(0));
  EXPECT_EQ(model.tasks[1].wcet.on(1), Time(3));
  EXPECT_EQ(model.edges[0].data, 4000);
  EXPECT_EQ(model.edges[1].from, 2);
  EXPECT_TRUE(contains(warning, {"bandwidth"}));
}

TEST(Tgff, InventsNoRateAndNoWcet) {
  const auto run = [](const std::string& text, const ReadOptions& options) {
    return [=] { schedule(parse_model(text, options), {.max_failure_rate = 1}); };
  };
  EXPECT_TRUE(refuses(run(quirky_tgff, {}), {"--processor-failure-rate"}));
  EXPECT_TRUE(refuses(run(quirky_tgff, {.processor_failure_rate = 1e-6}), {"--link-failure-rate"}));
  EXPECT_TRUE(refuses(run("@G 0 {\nTASK a TYPE 0\n}", {.processors = 1, .processor_failure_rate = 1e-6}),
                      {"line 2", "no wcet"}));
}

TEST(Tgff, NamesTheLineOfAFault) {
  const auto with = [](const std::string& from, const std::string& to) {
    return replaced(quirky_tgff, from, to);
  };
  EXPECT_TRUE(refuses_model(with("to sink", "to end"), {"line 12", "no task 'end'"}));
  EXPECT_TRUE(refuses_model(with("sink TYPE 1", "sink TYPE 5"), {"line 11", "type 5"}));
  EXPECT_TRUE(refuses_model(with("sink TYPE 0", "sink TYPE 5"), {"line 12", "type 5"}));
  EXPECT_TRUE(refuses_model(with("TASK mid", "TSAK mid"), {"line 18", "'TASK'"}));
  EXPECT_TRUE(refuses_model(with("TASK end", "TASK mid"), {"no task 'end'"}));
  EXPECT_TRUE(refuses_model(with("0 0 2\n", "0 2\n"), {"line 37", "3 columns"}));
  EXPECT_TRUE(refuses_model(with("version time", "version speed"), {"line 35", "no column of times"}));
  EXPECT_TRUE(
      refuses_model(quirky_tgff.substr(0, quirky_tgff.find("TASK mid")), {"line 15", "closing brace"}));
}

TEST(Tgff, TakesTheLongestOfSeveralVersionsAndSaysSo) {
  std::string warnings;
  const Model model =
      parse_model("@G 0 {\nTASK a TYPE 0\n}\n@PE 0 {\n# type version time\n0 0 2\n0 1 7\n0 2 3\n}",
                  {.on_warning = [&](const std::string& text) { warnings += text; }});
  EXPECT_EQ(model.tasks[0].wcet.on(0), Time(7));
  EXPECT_TRUE(contains(warnings, {"longest"}));
}

}  // namespace
}  // namespace ninefold::testing
