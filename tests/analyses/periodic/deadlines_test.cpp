// Response times with jitter, blocking and long deadlines, and at the edge of full load.
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

Model timing_case(const std::string& name) { return read_model(example("../tests/faults/" + name)); }

std::vector<double> responses_of(const PeriodicResult& result) {
  std::vector<double> responses;
  responses.reserve(result.tasks.size());
  for (const PeriodicTask& task : result.tasks) responses.push_back(task.response_time.value());
  return responses;
}

std::vector<double> responses_of(const std::string& tasks, const PeriodicOptions& options = {}) {
  return responses_of(periodic(parse_model("tasks: " + tasks), options));
}

using Responses = std::vector<double>;

TEST(PeriodicDeadlines, JitterDelaysTheTaskAndCrowdsThoseBelow) {
  EXPECT_EQ(responses_of(
                "[{name: a, wcet: 4, period: 10, jitter: 5}, {name: b, wcet: 5, period: 20, deadline: 10}]"),
            (Responses{9, 13}));
}

TEST(PeriodicDeadlines, BlockingCountsOnceUnderEveryScheduler) {
  const std::string tasks = "[{name: a, wcet: 2, period: 5, blocking: 4}, {name: b, wcet: 4, period: 20}]";
  EXPECT_EQ(responses_of(tasks), (Responses{6, 8}));
  EXPECT_EQ(responses_of(tasks, {Scheduler::edf}), (Responses{6, 8}));
  for (const Scheduler scheduler : {Scheduler::rm, Scheduler::edf}) {
    const PeriodicResult whole_jobs = periodic(parse_model("tasks: " + tasks), {scheduler, true});
    EXPECT_EQ(whole_jobs.tasks[0].response_time, Time(6));
    EXPECT_FALSE(whole_jobs.schedulable);
    EXPECT_FALSE(
        periodic(
            parse_model("tasks: [{name: a, wcet: 2, period: 5, blocking: 2, fault_tolerance: reexecution}]"),
            {.scheduler = scheduler, .recovery = Recovery::levels})
            .schedulable);
  }
  EXPECT_TRUE(refuses_model("tasks: [{name: a, wcet: 1, blocking: -1}]", {"blocking"}));
}

TEST(PeriodicDeadlines, ATaskDoesNotBlockItself) {
  EXPECT_EQ(responses_of(periodic(timing_case("self-blocking.yaml"), {Scheduler::edf, true})), Responses{7});
}

TEST(PeriodicDeadlines, UnderEdfAJobThatIsDueLaterRecoversLater) {
  const PeriodicResult result = periodic(timing_case("edf-interval.yaml"),
                                         {.scheduler = Scheduler::edf, .recovery = Recovery::reserved});
  EXPECT_TRUE(result.schedulable);
  EXPECT_EQ(responses_of(result), (Responses{10, 100}));
}

TEST(PeriodicDeadlines, MayLieBeyondThePeriod) {
  Model model = timing_case("long-deadline.csv");
  // The first job of lo takes 114, and the fifth 118.
  EXPECT_EQ(responses_of(periodic(model)), (Responses{26, 118}));
  for (const Scheduler scheduler : {Scheduler::rm, Scheduler::dm, Scheduler::edf})
    EXPECT_TRUE(periodic(model, {scheduler}).schedulable);
  model.tasks[1].deadline = 117;
  EXPECT_FALSE(periodic(model).schedulable);
  model.tasks[1] = {
      .name = "lo", .wcet = 31, .period = 100, .deadline = 120, .fault_tolerance = FaultTolerance{}};
  model.tasks[0].wcet = 13;
  model.tasks[0].fault_tolerance = FaultTolerance{};
  EXPECT_EQ(responses_of(periodic(model, {.recovery = Recovery::levels})), (Responses{26, 118}));
}

TEST(PeriodicDeadlines, AWindowThatNeverClosesStillRepeats) {
  const std::string tasks =
      "[{name: a, wcet: 2, period: 4, jitter: 1}, {name: b, wcet: 3, period: 6, deadline: 12}]";
  for (const Scheduler scheduler : {Scheduler::rm, Scheduler::edf})
    EXPECT_TRUE(periodic(parse_model("tasks: " + tasks), {scheduler}).schedulable);
  EXPECT_EQ(responses_of(tasks), (Responses{3, 8}));
}

TEST(PeriodicDeadlines, ALoadJustBelowOneHasABound) {
  const PeriodicResult result = periodic(timing_case("near-one.csv"));
  EXPECT_TRUE(result.schedulable);
  EXPECT_EQ(responses_of(result), (Responses{0.99999999, 1e8}));
}

TEST(PeriodicDeadlines, AWindowTooLongToSearchIsBoundedMoreSimplyOrUndecided) {
  Model model = parse_model(R"(tasks:
  - {name: a, wcet: 299994.9, period: 999983, deadline: 9e5}
  - {name: b, wcet: 424263.9, period: 1414213}
  - {name: c, wcet: 1256637.199999, period: 3141593, deadline: 4.5e6})");
  EXPECT_TRUE(periodic(model).undecided);
  EXPECT_TRUE(periodic(model, {Scheduler::edf}).schedulable);
  // All three WCETs over the 0.4 that a and b leave are 4.96e6.
  model.tasks[2].deadline = 5e6;
  EXPECT_TRUE(periodic(model).schedulable);
}

TEST(PeriodicDeadlines, WhatRoundingDecidesIsUndecided) {
  const auto judged = [](const std::string& text) { return periodic(parse_model(text)); };
  for (const char* text :
       {"tasks: [{name: a, wcet: 0.999999999999, period: 1}, {name: b, wcet: 1, period: 1e13}]",
        "processors: [{name: p, speed: 3}]\ntasks: [{name: a, wcet: 100, period: 100}, {name: b, wcet: 200, "
        "period: 100}]"}) {
    const PeriodicResult result = judged(text);
    EXPECT_TRUE(result.undecided && !result.schedulable && result.complete) << text;
    EXPECT_TRUE(result.reason.starts_with("undecided")) << result.reason;
  }
  EXPECT_FALSE(
      judged("processors: [{name: p, speed: 3}]\ntasks: [{name: a, wcet: 301, period: 100}]").undecided);
}

}  // namespace
}  // namespace ninefold::testing
