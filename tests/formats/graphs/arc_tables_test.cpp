#include "tests/formats/reading.hpp"

namespace ninefold::testing {
namespace {

const std::string two_tasks_and_an_arc =
    "@GRAPH 0 {\nTASK a TYPE 0\nTASK b TYPE 1\nARC x FROM a TO b TYPE 1\n}\n";

TEST(TgffArcs, ATableWithoutVersionsIsTheirs) {
  const Reading reading(fault_file("arc-table.tgff"));
  EXPECT_EQ(reading.model.processors.size(), 1);
  EXPECT_EQ(reading.model.edges.at(0).time.everywhere(), Time(4));
  EXPECT_TRUE(contains(reading.warnings, {"@PE 1", "arcs"}));
  EXPECT_EQ(reading.unread(), "PERIOD ");
  EXPECT_EQ(parse_model(two_tasks_and_an_arc +
                        "@PE 0 {\n# type exec_time\n0 1\n1 2\n}\n@PE 1 {\n# type exec_time\n0 3\n1 4\n}")
                .processors.size(),
            2);
}

TEST(TgffArcs, MayShareATableWithTheTasks) {
  for (const char* table :
       {"@PE 0 {\n# type version exec_time comm_time\n0 0 40 3\n1 0 60 4\n}",
        "@PE 0 {\n# type version exec_time\n0 0 40\n1 0 60\n# type comm_time\n0 3\n1 4\n}"}) {
    const Model model = parse_model(two_tasks_and_an_arc + table);
    EXPECT_EQ(info(model).total_work, Time(100));
    EXPECT_EQ(model.edges.at(0).time.everywhere(), Time(4));
  }
  for (const char* label : {"@TABLE", "@COMMUN"}) {
    const Reading reading(two_tasks_and_an_arc + label + " 0 {\n# type exec_time\n0 3\n1 4\n}");
    EXPECT_EQ(info(reading.model).total_work, Time(7));
    EXPECT_EQ(reading.model.edges.at(0).time.everywhere(), Time(4));
    EXPECT_TRUE(contains(reading.warnings, {"both tasks and arcs"}));
  }
}

TEST(TgffArcs, AFlagNamesAColumn) {
  const std::string text = two_tasks_and_an_arc + "@PE 0 {\n# type version effort\n0 0 40\n1 0 60\n}";
  EXPECT_TRUE(refuses_model(text, {"--column"}));
  EXPECT_EQ(info(parse_model(text, {.columns = {{"wcet", "effort"}}})).total_work, Time(100));
}

}  // namespace
}  // namespace ninefold::testing
