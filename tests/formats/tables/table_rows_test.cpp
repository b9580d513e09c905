#include "tests/formats/reading.hpp"

namespace ninefold::testing {
namespace {

TEST(TableRows, SumsAndMeansAreNoticedInAnyLanguage) {
  EXPECT_TRUE(refuses([] { read_model(fault_file("total-row.csv")); }, {"csv:5", "totals"}));
  const std::string table = "name,wcet,period\na,1,10\nb,3,20\nc,4,40\n";
  for (const std::string row : {"Totaal,8,70", "合计,8,", "Grand total:,8,40", "Итого,8,70"})
    EXPECT_TRUE(refuses_model(table + row, {"line 5", "totals"}));
  for (const std::string row : {"Mittelwert,2.67,23.3", "Average,2.7,"})
    EXPECT_TRUE(refuses_model(table + row, {"line 5", "means"}));
  EXPECT_TRUE(contains(Reading(table + "Jumla,8,70").warnings, {"line 5", "sums"}));
  EXPECT_TRUE(contains(Reading(table + "Wastani,2.67,23.33").warnings, {"line 5", "means"}));
  for (const std::string row : {"d,8,70", "sum,2,50", "mean_filter,2.67,50", "logger,8,100"})
    EXPECT_EQ(Reading(table + row).warnings, "") << row;
}

TEST(TableRows, OneThatADecimalCommaHasSplitIsNoticed) {
  EXPECT_TRUE(refuses([] { read_model(fault_file("long-row.csv")); }, {"csv:2", "decimal comma"}));
  EXPECT_TRUE(
      refuses_model("name,wcet,period,deadline\nb,7,20,\na,1,5,10,n/a\n", {"line 3", "decimal comma"}));
  EXPECT_TRUE(contains(Reading("name,wcet,period\na,1,5,\nb,7,20,\n").warnings, {"line 2", "decimal comma"}));
  EXPECT_EQ(Reading("name,wcet,period,\na,1,5,\n# a comment\nb,7,20,\n").warnings, "");
}

TEST(TableRows, AreCountedBeforeTheyAreRead) {
  // The first row is wrong, so only a count that comes first can name the limit.
  std::string table = "name,wcet\n\"two\nlines\",1,2,3\n\n";
  for (int i = 0; i < 1'000'000; ++i) table += "a,1\n";
  EXPECT_TRUE(refuses_model(table, {"line 1000004", "1000000 tasks"}));
  table.resize(table.size() - 4);
  EXPECT_TRUE(refuses_model(table, {"line 2", "4 fields"}));
}

}  // namespace
}  // namespace ninefold::testing
