#include "tests/cli/two_tasks.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(Command, ExitsWithOneIfNoGoalIsMet) {
  EXPECT_TRUE(
      fails(two_tasks + "--max-failure-rate 1e-30", 1, {"best failure rate reached", "limiting task"}));
  EXPECT_TRUE(
      fails("ninefold pareto examples/two-tasks.yaml --goals 1e-30", 1, {"best failure rate reached"}));
}

TEST(Command, ExitsWithTwoOnBadUsage) {
  EXPECT_TRUE(
      fails("ninefold info examples/steer.yaml --period 1 --period 2", 2, {"--period is given 2 times"}));
  EXPECT_TRUE(fails("ninefold", 2, {"Usage"}));
  EXPECT_TRUE(fails("ninefold shedule", 2, {"did you mean 'schedule'"}));
  EXPECT_TRUE(fails("ninefold info", 2, {"MODEL"}));
  EXPECT_TRUE(fails(two_tasks + "--max-failure-rat 1", 2, {"did you mean '--max-failure-rate'"}));
  EXPECT_TRUE(fails(two_tasks + "--max-failure-rate -1", 2, {"--max-failure-rate", "negative"}));
  EXPECT_TRUE(fails(two_tasks + "--max-failure-rate nan", 2, {"finite"}));
  EXPECT_TRUE(fails(two_tasks + "--max-failure-probability 1.2", 2, {"0 to 1"}));
  EXPECT_TRUE(fails(two_tasks + "--max-failure-rate 1 --max-failure-rate 2", 2, {"--max-failure-rate"}));
  EXPECT_TRUE(fails(two_tasks + "--max-failure-rate 1 --json --csv", 2, {"exclude"}));
  EXPECT_TRUE(fails(two_tasks + "--max-failure-rate 1 -o x.pdf", 2, {".json"}));
  EXPECT_TRUE(fails("ninefold pareto examples/two-tasks.yaml --goals 1e-3,,1", 2, {"--goals"}));
}

TEST(Command, CutsNoNumberAtItsCommaWithoutAWord) {
  for (const std::string goals : {"1,500FIT", "+1,500FIT", "1.000,5FIT"})
    EXPECT_TRUE(fails("ninefold pareto examples/vehicle.yaml --goal-kind per-hour --goals " + goals, 2,
                      {"--goals", "mixes bare values"}));
  const std::string pareto = "ninefold pareto examples/two-tasks.yaml --goals ";
  for (const std::string goals : {"1,5e-9", "1,25E-09"})
    EXPECT_TRUE(contains(shell(pareto + goals).err, {goals, "two values"})) << goals;
  for (const std::string goals : {"1e-3,5e-9", "0.001,1e-9", "1,2.5e-9"})
    EXPECT_FALSE(contains(shell(pareto + goals).err, {"two values"})) << goals;
}

TEST(Command, AFlagThatTakesAListMayBeRepeated) {
  Scratch scratch;
  const std::string convert = "ninefold convert " + scratch.write("t.csv", "Function,Measured\na,2\n");
  const std::string pareto = "ninefold pareto examples/two-tasks.yaml --csv";
  for (const auto& [repeated, once] :
       {std::pair(convert + " --column name=Function --column wcet=Measured",
                  convert + " --column name=Function,wcet=Measured"),
        std::pair(pareto + " --goals 1e-3 --goals 1e-5,1e-6", pareto + " --goals 1e-3,1e-5,1e-6")}) {
    const auto result = shell(repeated);
    EXPECT_EQ(result.code, 0) << repeated;
    EXPECT_EQ(result.out, shell(once).out);
  }
}

TEST(Command, NoItemOfAListHidesAnother) {
  Scratch scratch;
  const std::string info = "ninefold info " + scratch.write("t.csv", "name,wcet\na,2\n");
  for (const char* causes : {"s=P1+P2,s=P2+P3", "s=P1+P2 --common-causes s=P2+P3"})
    EXPECT_TRUE(fails(info + " --processors 3 --common-causes " + causes, 2, {"'s' is given twice"}));
  const std::string platform =
      scratch.write("p.yaml",
                    "processors: [{name: A}, {name: B}, {name: C}]\n"
                    "common_causes: [{name: s, takes: [A, B]}, {name: s, takes: [B, C]}]");
  EXPECT_TRUE(fails(info + " --platform " + platform, 2, {"p.yaml:2", "'s'"}));
}

TEST(Command, SaysWhichCommonCauseItReplaces) {
  Scratch scratch;
  const std::string processors = "processors: [{name: A}, {name: B}, {name: C}]\n";
  const std::string model =
      processors + "tasks: [{name: a, wcet: 1}]\ncommon_causes: [{name: s, takes: [A, B]}";
  const std::string once = "ninefold info " + scratch.write("once.yaml", model + "]");
  const std::string twice =
      "ninefold info " + scratch.write("twice.yaml", model + ", {name: s, takes: [A, C]}]");
  const std::string platform =
      scratch.write("p.yaml", processors + "common_causes: [{name: s, takes: [B, C]}]");
  for (const std::string& flag : {std::string(" --common-causes s=B+C"), " --platform " + platform}) {
    EXPECT_TRUE(contains(shell(once + flag).err, {"replaces the common cause 's'"})) << flag;
    EXPECT_EQ(shell(twice + flag).code, 2) << flag;
  }
  for (const char* flag : {" --common-causes t=B+C", " --common-causes s=A+B"})
    EXPECT_FALSE(contains(shell(once + flag).err, {"replaces"})) << flag;
}

TEST(Command, ExitsWithThreeIfTheMachineCannot) {
  EXPECT_TRUE(fails("ninefold info examples/two-tasks.yaml >/dev/full", 3, {"No space"}));
  EXPECT_TRUE(fails("ninefold info examples/two-tasks.yaml -o absent/x.json", 3, {"folder"}));
  EXPECT_TRUE(fails("CUDA_VISIBLE_DEVICES= " + two_tasks + "--max-failure-rate 1 --backend cuda", 3,
                    {"cuda back end is not available: "}));
}

}  // namespace
}  // namespace ninefold::testing
