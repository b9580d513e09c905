#include "tests/formats/reading.hpp"

namespace ninefold::testing {
namespace {

TEST(Preamble, GivesItsUnits) {
  const std::string table = "\nname,wcet,period\na,2,1000\n";
  EXPECT_TRUE(contains(Reading(",ms,us" + table).yaml, {"time_unit: ms", "wcet: 2, period: 1}"}));
  for (const std::string title :
       {"Unit: us", "Unit,us", "# All times are in µs", "Brake ECU (times in us)", "[us]"}) {
    const Reading reading(title + table);
    EXPECT_TRUE(contains(reading.yaml, {"time_unit: us", "wcet: 2, period: 1000}"})) << title;
    EXPECT_TRUE(contains(reading.warnings, {"line 1", "bare times"}));
  }
  for (const std::string title : {"WCET in ms and period in us", "Unit: ms\nUnit: us", "Brakes (ms)"})
    EXPECT_TRUE(refuses_model(title + table, {"above the header", "names a unit"}));
  EXPECT_TRUE(refuses_model(",ms,us\nname,wcet (us),period\na,2,9", {"'wcet (us)'", "another unit"}));
}

TEST(Preamble, LosesNoTaskAndNamesWhatItSkips) {
  const std::string table = "\nname,wcet,period\nb,7,10\n";
  for (const std::string row : {"a,6,10", "a,6 ms,10 ms", "a,6,?"})
    EXPECT_TRUE(refuses_model(row + table, {"line 1", "looks like a row"}));
  for (const std::string title : {"Brake ECU", "Version,3", "The 10 ms tasks", "MS Excel export"})
    EXPECT_TRUE(contains(Reading(title + table).warnings, {"line 1", title, "skipped"}));
  EXPECT_EQ(Reading("sep=,\n,," + table).warnings, "");
}

}  // namespace
}  // namespace ninefold::testing
