#include "tests/formats/reading.hpp"

namespace ninefold::testing {
namespace {

TEST(PriorityColumn, SaysWhichWayItCounts) {
  const std::string upwards = "name,wcet,period,priority\nfast,1,4,3\nmid,2,10,2\nslow,4,40,1\n";
  const Reading as_written(upwards);
  EXPECT_TRUE(contains(as_written.warnings,
                       {"smallest priority is read", "against the periods", "--most-urgent largest"}));
  EXPECT_FALSE(periodic(as_written.model).schedulable);
  const Reading turned(upwards, {.most_urgent = MostUrgent::largest});
  EXPECT_EQ(turned.warnings, "");
  EXPECT_TRUE(periodic(turned.model).schedulable);
  EXPECT_EQ(Reading(turned.yaml).warnings, "");
  EXPECT_TRUE(contains(Reading(as_written.yaml).warnings, {"against the periods"}));
}

TEST(PriorityColumn, MayFollowTheDeadlines) {
  const std::string warnings =
      Reading("name,wcet,period,deadline,priority\na,1,40,3,1\nb,1,10,10,2\n").warnings;
  EXPECT_TRUE(contains(warnings, {"smallest priority is read"}));
  EXPECT_EQ(warnings.find("against"), std::string::npos);
}

}  // namespace
}  // namespace ninefold::testing
