#include "tests/formats/converted.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(TaskSetCsv, GivesTheCleanResultHoweverItWasSaved) {
  const std::string clean = converted("name,wcet,period,processor\na,1.5,10,c\n\"b,2\",2.125,20,c\n");
  for (const char* text :
       {"\xEF\xBB\xBFTask;C;T;PE;BCET\r\na;1,5;10;c;1\r\nb,2;2,125;20;c;n/a;n/a\r\n",
        "Brake ECU\n,,,\n Name , WCET , Period , Core\n\n a , 1.5 , 10 , c\n \"b,2\" , 2.125 , 20 , c\n,,,\n",
        "sep=\t\ntask_name\twcet\tperiod\tresource\na\t1.5\t10\tc\nb,2\t2.125\t20\tc"}) {
    EXPECT_EQ(converted(text), clean);
  }
  EXPECT_TRUE(contains(converted("name,WCET (µs),period [ms]\na,500,2\n"),
                       {"time_unit: us", "wcet: 500, period: 2000"}));
}

TEST(TaskSetCsv, RefusesWhatIsAmbiguous) {
  EXPECT_TRUE(refuses_model("name,wcet,period\na,1,5,10\n", {"line 2", "decimal comma"}));
  EXPECT_TRUE(refuses_model("name,wcet,period\na,1,\"1,000\"\n", {"line 2", "thousands"}));
  for (const char* table : {"name,wcet,period\na,\"+1,500\",9\n", "name;wcet;period\na;+1.500;9\n",
                            "name,wcet,period,priority\na,1,9,\"-1,000\"\n"})
    EXPECT_TRUE(refuses_model(table, {"line 2", "thousands"}));
  EXPECT_TRUE(refuses_model("name;wcet;period\na;1,5;1.000\n", {"line 2", "'1000'", "'1.0000'"}));
  EXPECT_TRUE(refuses_model("name,wcet,period\na,1\n", {"line 2", "2 fields"}));
  EXPECT_TRUE(refuses_model("name,wcet,C\na,1,2\n", {"line 1", "keep one"}));
  EXPECT_TRUE(refuses_model("name,wcet,period\na,1,2\na,1,2\n", {"line 3", "twice"}));
}

}  // namespace
}  // namespace ninefold::testing
