#include "tests/formats/reading.hpp"

namespace ninefold::testing {
namespace {

TEST(UnreadColumns, OneThatBearsOnTimingStopsEveryAnalysis) {
  Scratch scratch;
  const std::string table = scratch.write("t.csv", "name,wcet,period,\"Suspension, max\"\na,2,5,4\n");
  EXPECT_TRUE(fails("ninefold periodic " + table, 2, {"t.csv:1", "--column 'ignore=Suspension, max'"}));
  EXPECT_TRUE(refuses([&] { periodic(read_model(table)); }, {"Suspension"}));
  EXPECT_EQ(shell("ninefold periodic " + table + " --column 'ignore=Suspension, max'").code, 0);
  // As jitter it makes the response 6.
  EXPECT_EQ(shell("ninefold periodic " + table + " --column 'name=name,jitter=Suspension, max'").code, 1);
  for (const std::string command : {"ninefold info ", "ninefold convert "})
    EXPECT_TRUE(fails(command + table, 0, {"Suspension", "not read"}));
  EXPECT_TRUE(fails("ninefold info " + table + " --column wcet", 2, {"--column", "KEY=NAME"}));
}

TEST(UnreadColumns, AJobSetIsNotScheduledAsIfAllCameAtOnce) {
  const Model model =
      read_model(fault_file("job-set.csv"),
                 {.processors = 2, .processor_failure_rate = 1e-6, .link_failure_rate = 1e-6});
  EXPECT_EQ(info(model).tasks, 2);
  EXPECT_TRUE(refuses([&] { schedule(model, {.max_failure_rate = 1}); }, {"'Arrival min'", "--column"}));
}

TEST(UnreadColumns, AnUnknownOneIsListedInTheResult) {
  const PeriodicResult result = periodic(parse_model("name,wcet,period,partition,BCET\na,2,5,x,1\n"));
  ASSERT_EQ(result.ignored.size(), 1);
  EXPECT_EQ(result.ignored[0].key, "partition");
}

TEST(UnreadColumns, AreNamedAtTheirOwnFile) {
  Scratch scratch;
  const std::string table = scratch.write("t.csv", "name,wcet,period,partition\na,2,5,x\n");
  const std::string model = scratch.write("m.yaml", "format: 1\ntasks: t.csv\n");
  EXPECT_EQ(periodic(read_model(model)).ignored.at(0).place, table + ":1");
  EXPECT_TRUE(fails("ninefold convert " + model, 0, {"t.csv:1: 'partition' is left out"}));
}

TEST(ReadingFlags, TakeUnitsAndTheOrderOfPriorities) {
  Scratch scratch;
  const std::string table = scratch.write("t.csv", "name,wcet_ms,priority\na,1,9\nb,1,2\n");
  EXPECT_TRUE(contains(
      shell("ninefold convert " + table + " --processors 2 --bandwidth 500kbit/s --most-urgent largest").out,
      {"bandwidth: 62.5", "{name: a, wcet: 1, priority: 2}"}));
}

}  // namespace
}  // namespace ninefold::testing
