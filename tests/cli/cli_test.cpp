#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

const std::string two_tasks = "ninefold schedule examples/two-tasks.yaml ";

TEST(Command, PrintsATableWithUnits) {
  const Outcome outcome = shell(two_tasks + "--max-failure-rate 0.036/h");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_TRUE(
      contains(outcome.out, {"failure rate <= 1e-08/ms", " ms\n", "per iteration", "P1 0 to 5, P2 0 to 5"}));
  EXPECT_EQ(outcome.err, "");
}

TEST(Command, SavesWhatCheckAccepts) {
  const Scratch scratch;
  const std::string saved = scratch.path("s.json");
  const Outcome outcome = shell(two_tasks + "--max-failure-probability 1e-6 -o " + saved);
  EXPECT_EQ(outcome.out, "");
  EXPECT_TRUE(contains(file_text(saved),
                       {"\"format\": 1", "\"kind\": \"schedule\"", "\"goal\": 1e-06", "\"lower_bound\""}));
  EXPECT_TRUE(contains(shell("ninefold check examples/two-tasks.yaml --json " + saved).out,
                       {"\"valid\": true", "\"violations\": []"}));
  EXPECT_TRUE(
      fails("ninefold check examples/two-tasks.yaml --link-failure-rate 1 " + saved, 1, {"over the goal"}));
}

TEST(Command, PrintsTheCurveInTheOrderOfItsGoals) {
  const Outcome outcome = shell("ninefold pareto examples/two-tasks.yaml --goals 1e-30,1e-3,1e-7 --csv");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_TRUE(outcome.out.starts_with(
      "goal,feasible,on_front,makespan,failure_rate,failure_probability,mean_replicas\n"
      "1e-30,false,false,,,,\n0.001,true,true,13,"))
      << outcome.out;
}

TEST(Command, ExitsWithOneIfNoGoalIsMet) {
  EXPECT_TRUE(
      fails(two_tasks + "--max-failure-rate 1e-30", 1, {"best failure rate reached", "limiting task"}));
  EXPECT_TRUE(
      fails("ninefold pareto examples/two-tasks.yaml --goals 1e-30", 1, {"best failure rate reached"}));
}

TEST(Command, ExitsWithTwoOnBadUsage) {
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

TEST(Command, ExitsWithThreeIfTheMachineCannot) {
  EXPECT_TRUE(fails("ninefold info examples/two-tasks.yaml >/dev/full", 3, {"No space"}));
  EXPECT_TRUE(fails("ninefold info examples/two-tasks.yaml -o absent/x.json", 3, {"folder"}));
  EXPECT_TRUE(fails("CUDA_VISIBLE_DEVICES= " + two_tasks + "--max-failure-rate 1 --backend cuda", 3,
                    {"cuda back end is not available: "}));
}

TEST(Command, LosesNoFileWhenAWriteFails) {
  Scratch scratch;
  const std::string old = scratch.write("old.json", "precious");
  EXPECT_EQ(shell("ulimit -f 1; ninefold pareto examples/two-tasks.yaml -o " + old).code, 3);
  EXPECT_EQ(file_text(old), "precious");
  EXPECT_EQ(shell("ls -A " + scratch.path()).out, "old.json\n");
  EXPECT_TRUE(fails("ninefold info " + old + " -o " + old, 2, {"also an input"}));
}

TEST(Command, CtrlCGivesTheBestSoFar) {
  // The signal is sent once the process catches it, as its status in /proc tells.
  const Outcome outcome = shell(
      R"(sh -c '(until [ $((0x$(sed -n "s/SigCgt:\s*//p" /proc/$$/status) & 2)) != 0 ]; do sleep 0.02; done; kill -INT $$) &
exec ninefold schedule examples/brakes.yaml --max-failure-rate 1e-6/h --effort 1e6 --json')");
  EXPECT_EQ(outcome.code, 130);
  EXPECT_TRUE(contains(outcome.out, {"\"complete\": false", "\"feasible\": true"}));
}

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

TEST(Command, ListsVerifiedBackEnds) {
  const Outcome outcome = shell("ninefold devices --csv");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_TRUE(contains(outcome.out, {"reference,true,true", "cpu,true,true", "\ncuda,"}));
}

TEST(Command, HasHelpWithAnExample) {
  EXPECT_TRUE(contains(shell("ninefold --help").out, {"pareto", "Example"}));
  EXPECT_TRUE(contains(shell("ninefold pareto --help").out, {"--goals", "Example"}));
  EXPECT_EQ(shell("ninefold --version").out, "ninefold " + version() + "\n");
}

}  // namespace
}  // namespace ninefold::testing
