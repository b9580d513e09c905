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

TEST(Stg, DropsTheDummiesHoweverTheyAreCounted) {
  const std::string rows = "1 4 1 0\n2 5 1 1\n3 0 1 0\n4 0 2 2 3\n";
  for (const std::string& text : {"3\n0 0 0\n" + rows + "# CP Length : 9\n", "5\n0 0 0\n" + rows,
                                  "3 2\n0 0 0\n" + rows, "3\n" + rows, "5\n" + rows, "4\n" + rows}) {
    const ModelInfo summary = info(parse_model(text));
    EXPECT_EQ(summary.tasks, 3) << text;
    EXPECT_EQ(summary.edges, 1) << text;
    EXPECT_EQ(summary.critical_path, Time(9)) << text;
  }
}

TEST(Stg, NamesTheLineOfAFault) {
  EXPECT_TRUE(refuses_model("3\n0 0 0\n1 4 1 0\n2 5 1 1\n", {"line 1", "cut short"}));
  EXPECT_TRUE(refuses_model("1\n0 0 0\n1 4 2 0\n2 0 1 1\n", {"line 3", "declares 2"}));
  EXPECT_TRUE(refuses_model("1\n0 0 0\n1 4 1 7\n2 0 1 1\n", {"line 3", "predecessor 7"}));
  EXPECT_TRUE(refuses_model("2\n0 0 0\n2 4 1 0\n", {"line 3", "task 1 is expected"}));
  EXPECT_TRUE(refuses_model("2000000\n0 0 0\n", {"line 1", "1000000 tasks"}));
}

TEST(Stg, RefusesAPredecessorJustPastTheLastTask) {
  EXPECT_TRUE(refuses_model("1\n0 0 0\n1 4 1 3\n2 0 1 1\n", {"line 3", "predecessor 3"}));
  EXPECT_TRUE(refuses_model("1\n0 0 0\n1 4 1 0\n2 0 2 1 3\n", {"line 4", "predecessor 3"}));
}

using Corpus = CorpusTest;

TEST_F(Corpus, InfoMatchesTheExpectedFigures) {
  int count = 0;
  for (const auto& row : csv_rows(file_text(corpus / "expected.csv"))) {
    SCOPED_TRACE(row.at("file"));
    if (row.at("file") == "mcdag/fcs.xml") {
      // One of its edges comes from an actor that it does not have.
      EXPECT_TRUE(refuses([&] { read_model(corpus / row.at("file")); }, {"fcs.xml:62", "'GL_1'"}));
      continue;
    }
    const ModelInfo summary = info(read_model(corpus / row.at("file")));
    EXPECT_EQ(summary.tasks, std::stoul(row.at("tasks")));
    EXPECT_EQ(summary.edges, std::stoul(row.at("edges")));
    ++count;
    if (row.at("total_work").empty()) continue;
    EXPECT_TRUE(close_to(summary.total_work.value().value(), std::stod(row.at("total_work")), 1e-12));
    EXPECT_TRUE(close_to(summary.critical_path.value().value(), std::stod(row.at("critical_path")), 1e-12));
  }
  EXPECT_GE(count, 38);
}

TEST_F(Corpus, LargeGraphsGiveCurvesThatPassTheCheck) {
  const Scratch scratch;
  for (const std::string file : {"tgff/032_640.tgff", "stg/300-rand0002.stg --processors 8"}) {
    const std::string model =
        (corpus / file).string() + " --processor-failure-rate 1e-5 --link-failure-rate 1e-4 ";
    const std::string saved = scratch.path("curve.json");
    ASSERT_EQ(
        shell(("ninefold pareto " + model).append("--goals 1e-5,1e-9 --effort 0.01 -o ").append(saved)).code,
        0);
    EXPECT_EQ(shell(("ninefold check " + model).append(saved)).code, 0);
  }
}

}  // namespace
}  // namespace ninefold::testing
