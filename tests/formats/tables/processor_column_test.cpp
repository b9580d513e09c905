#include "tests/formats/reading.hpp"

namespace ninefold::testing {
namespace {

std::string bound_to(const std::string& title, const std::string& a, const std::string& b) {
  return "name;wcet;period;" + title + "\na;6;10;" + a + "\nb;7;10;" + b + "\n";
}

TEST(ProcessorColumn, IsNoneIfItHoldsAQuantity) {
  for (const std::string title : {"CPU (%)", "CPU %", "%CPU", "CPU (ms)", "Core (MHz)", "#CPU", "cpu_pct",
                                  "CPU (per job)", "CPU (1/s)"}) {
    const Reading reading(bound_to(title, "60", "70"));
    EXPECT_EQ(reading.unread(), title + " ");
    EXPECT_FALSE(periodic(reading.model).schedulable) << title;
  }
  for (const auto& [a, b] : {std::pair("60%", "70%"), {"0.6", "0.7"}, {"1", "0.7"}, {"200 MHz", "1 GHz"}})
    EXPECT_EQ(Reading(bound_to("CPU", a, b)).unread(), "CPU ") << b;
  EXPECT_EQ(Reading("name,wcet,period,CPU\n,ms,ms,%\na,6,10,60").unread(), "CPU ");
  EXPECT_TRUE(refuses_model(bound_to("CPU", "0,6", "0,7"), {"line 2", "'0,6'"}));
  for (const char* title : {"CPU #", "Core (0-3)", "Core (id)"})
    EXPECT_EQ(parse_model(bound_to(title, "0", "1")).processors.size(), 2) << title;
}

TEST(ProcessorColumn, IsWatchedPastItsFirstRows) {
  std::string table = "name,wcet,period,CPU\n";
  for (int i = 0; i < 200; ++i) table += "t" + std::to_string(i) + ",1,900,1\n";
  EXPECT_TRUE(refuses_model(table + "z,1,900,0.5", {"line 202", "measure"}));
}

TEST(ProcessorColumn, RefusesWhatIsNotOneProcessor) {
  for (const char* first : {"0", "core0"}) {
    for (const char* cell : {"unassigned", "both", "global", "0 or 1", "tskNO_AFFINITY", "egal", "0x3", "0-1",
                             "core0/core1", "core0/1", "#REF!", "#N/A"})
      EXPECT_TRUE(refuses_model(bound_to("core", first, cell), {"line 3", cell}));
  }
  for (const char* cell : {"both", "A or B", "A+B", "A/B"})
    EXPECT_TRUE(refuses_model(bound_to("core", "A", cell), {"line 3", cell}));
  EXPECT_TRUE(refuses_model(bound_to("affinity", "0x1", "0x3"), {"line 2", "mask"}));
  EXPECT_TRUE(refuses_model(bound_to("affinity", "1", "3"), {"line 3", "mask"}));
  for (const auto& [a, b] : {std::pair("core0", "GPU"), {"1.1", "11"}})
    EXPECT_EQ(parse_model(bound_to("core", a, b), {.columns = {{"processor", "core"}}}).processors.size(), 2);
}

TEST(ProcessorColumn, AResourceMayBeALock) {
  EXPECT_EQ(Reading(bound_to("resource", "mutexA", "mutexB")).unread(), "!resource ");
  EXPECT_EQ(Reading(bound_to("Resource ID", "1", "2")).unread(), "!Resource ID ");
  EXPECT_EQ(parse_model(bound_to("resource", "core_1", "core_2")).processors.size(), 2);
}

}  // namespace
}  // namespace ninefold::testing
