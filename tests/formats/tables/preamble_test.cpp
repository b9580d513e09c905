#include "tests/formats/reading.hpp"

namespace ninefold::testing {
namespace {

TEST(Preamble, GivesItsUnits) {
  const std::string table = "\nname,wcet,period\na,2,1000\n";
  EXPECT_TRUE(contains(Reading(",ms,us" + table).yaml, {"time_unit: ms", "wcet: 2, period: 1}"}));
  for (const std::string title :
       {"Unit: us", "Unit,us", "Times in µsec", "# All times are in µs", "Brake ECU (times in us)", "[us]"}) {
    const Reading reading(title + table);
    EXPECT_TRUE(contains(reading.yaml, {"time_unit: us", "wcet: 2, period: 1000}"})) << title;
    EXPECT_TRUE(contains(reading.warnings, {"line 1", "bare times"}));
  }
  for (const std::string title : {"WCET in ms and period in us", "Unit: ms\nUnit: us", "Brakes (ms)"})
    EXPECT_TRUE(refuses_model(title + table, {"above the header", "names a unit"}));
  EXPECT_TRUE(refuses_model(",ms,us\nname,wcet (us),period\na,2,9", {"'wcet (us)'", "another unit"}));
}

TEST(Preamble, HidesNoUnitWithAFactorAndNoReciprocal) {
  const std::string table = "\nname,wcet,period\na,2,1000\n";
  for (const std::string title :
       {"Times in units of 10 ms", "Times in ticks of 10 ms", "Times in 0.1 ms", "Unit: 100us",
        "1 tick = 10 ms", "Time base 10ms", "Resolution 0.1 ms", "LSB = 10 ms", "Times in ms x 10",
        "Times in ms/10", "Times in ms (scaled by 100)", "Periods in 1/s", "Periods per second", ",s,rpm",
        ",s,beats"})
    EXPECT_TRUE(refuses_model(title + table, {"above the header", "names a unit"})) << title;
  for (const std::string title : {"The 10 ms tasks", "Tasks in 10 ms raster", "Control unit 2", "Rev,D"})
    EXPECT_TRUE(contains(Reading(title + table).warnings, {"is skipped"})) << title;
}

TEST(Preamble, NamesACommentUnderTheHeaderWhileAColumnLacksItsUnit) {
  const auto warnings = [](const std::string& header, const std::string& comment) {
    return Reading("name,wcet (ms)," + header + "\n# " + comment + "\na,8,200\n").warnings;
  };
  for (const std::string comment : {"Periods in Hz", "times in us", "WCET in tenths of a second"}) {
    EXPECT_TRUE(contains(warnings("period", comment), {"line 2", comment, "'period'"})) << comment;
    EXPECT_EQ(warnings("period (ms)", comment), "") << comment;
  }
}

TEST(Preamble, HidesNoUnitOfAnotherQuantity) {
  for (const std::string title : {"Periods in Hz", "Unit: kHz", "All times in ms and periods in Hz"})
    EXPECT_TRUE(refuses_model(title + "\nname,wcet (ms),period\na,2,400\n", {"names a unit", "'period'"}));
  EXPECT_EQ(Reading("The 100 Hz tasks\nname,wcet,period\na,2,10\n").model.tasks[0].period, 10);
  EXPECT_EQ(Reading("All times in ms\nname,wcet,rate (Hz)\na,2,400\n").model.tasks[0].period, 2.5);
  const auto read = [](const std::string& list, const std::string& table) {
    Scratch scratch;
    scratch.write("t.csv", table);
    const std::string tasks = "time_unit: ms\ntasks: [{name: a, wcet: 1}, {name: b, wcet: 1}]\n";
    return Reading(std::filesystem::path(scratch.write("m.yaml", tasks + list + ": t.csv\n"))).model;
  };
  for (const std::string title : {"Sizes in kB", "Data [KiB]", "Unit: Mbit", "Sizes in 32-bit words"}) {
    EXPECT_THROW(read("edges", title + "\nfrom,to,data\na,b,4\n"), InputError) << title;
    EXPECT_NO_THROW(read("edges", title + "\nfrom,to,data (kB)\na,b,4\n")) << title;
  }
  EXPECT_NO_THROW(read("edges", "Sizes in bytes on the 32 bit bus\nfrom,to,data\na,b,4\n"));
  for (const std::string title :
       {"Rates in FIT", "Failures per hour", "Unit: 1/h", "Failures per million hours"}) {
    EXPECT_THROW(read("processors", title + "\nname,failure_rate\nP,4\n"), InputError) << title;
    EXPECT_NO_THROW(read("processors", title + "\nname,failure_rate (FIT)\nP,4\n")) << title;
  }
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
