#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Command, NamesStayTextInEveryFormat) {
  Scratch scratch;
  const std::string line =
      "ninefold schedule --processors 1 --processor-failure-rate 0 --max-failure-rate 0 " +
      scratch.write("m.yaml",
                    R"(tasks: [{name: '<b>&"x', wcet: 1}, {name: =1+1, wcet: 1}, {name: 制動, wcet: 1}])");
  EXPECT_TRUE(contains(shell(line + " --csv").out, {R"(,"<b>&""x",)", R"(,"'=1+1",)", ",制動,"}));
  EXPECT_TRUE(contains(shell(line + " --json").out, {R"("<b>&\"x")", R"("=1+1")", "\"制動\""}));
  EXPECT_TRUE(contains(shell(line).out, {"\n制動    P1", "\n=1+1    P1"}));
}

}  // namespace
}  // namespace ninefold::testing
