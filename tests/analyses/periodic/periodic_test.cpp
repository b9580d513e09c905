#include <cmath>

#include "host/analyses/periodic/tolerance.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

PeriodicResult judged(const std::string& tasks, const PeriodicOptions& options = {}) {
  return periodic(parse_model("time_unit: ms\n" + tasks), options);
}

TEST(Periodic, GivesExamples1And2) {
  const Model model = read_model(example("periodic-two-tasks.yaml"));
  const PeriodicResult preemptive = periodic(model);
  const PeriodicResult whole_jobs = periodic(model, {.non_preemptive = true});
  for (const auto& [task, exposure, per_job, per_hour] :
       {std::tuple{preemptive.tasks[0], 0.3, 6.384847e-14, 4.597079e-6},
        {preemptive.tasks[1], 0.6, 2.336914e-13, 8.412856e-6},
        {whole_jobs.tasks[1], 0.45, 1.806942e-13, 6.504969e-6}}) {
    EXPECT_DOUBLE_EQ(task.exposure, exposure);
    EXPECT_TRUE(close_to(task.job_failure_probability.value().value(), per_job, 3e-7));
    EXPECT_TRUE(close_to(task.failure_per_hour.value().value(), per_hour, 3e-7));
  }
  EXPECT_EQ(preemptive.tasks[1].response_time, Time(75));
  EXPECT_EQ(preemptive.tasks[1].exposure_bound, 0.75);
  EXPECT_TRUE(whole_jobs.schedulable && whole_jobs.release == Release::periodic);
  EXPECT_EQ(periodic(model, {.non_preemptive = true, .sporadic = true}).tasks[0].response_time, Time(60));
  const PeriodicResult one_cycle =
      judged("processors: [{name: c, failure_rate: 1e-6/h}]\ntasks: [{name: a, wcet: 1 us, period: 1}]");
  EXPECT_TRUE(close_to(one_cycle.tasks[0].job_failure_probability.value().value(), 2.777779e-16, 3e-7));
}

TEST(Periodic, GivesExample3) {
  const Model model = read_model(example("periodic-four-tasks.yaml"));
  const PeriodicResult reserved = periodic(model);
  for (std::size_t i = 0; i < 4; ++i) {
    EXPECT_EQ(reserved.tasks[i].reexecutions, (std::array{2, 2, 1, 0}[i]));
    EXPECT_EQ(reserved.tasks[i].reexecutions_per_job, i < 3 ? 1 : 0);
  }
  EXPECT_TRUE(reserved.fault_free_schedulable && !reserved.schedulable);
  EXPECT_EQ(reserved.utilizations, std::vector{1.475});
  const PeriodicResult levels = periodic(model, {.recovery = Recovery::levels});
  EXPECT_EQ(levels.utilizations, (std::vector{0.725, 0.95, 0.825}));
  EXPECT_TRUE(close_to(levels.tasks[3].dropped_per_hour.value(), 3e-4, 1e-3));
  EXPECT_TRUE(close_to(levels.tasks[3].residual_failure_per_hour.value().value(), 4e-4, 1e-3));
  EXPECT_TRUE(
      fails("ninefold periodic examples/periodic-four-tasks.yaml", 1, {"with the recoveries", "147.5%"}));
}

TEST(Periodic, EdfIsExactAtFullLoad) {
  const auto fits = [](const std::string& first, const std::string& second) {
    return judged("tasks: [{name: a, " + first + "}, {name: b, " + second + "}]",
                  {.scheduler = Scheduler::edf})
        .schedulable;
  };
  EXPECT_TRUE(fits("wcet: 2, period: 4", "wcet: 3, period: 6"));
  EXPECT_TRUE(fits("wcet: 0.1, period: 0.3", "wcet: 0.6, period: 0.9"));
  EXPECT_FALSE(fits("wcet: 2, period: 4", "wcet: 3.000000000001, period: 6"));
  EXPECT_FALSE(fits("wcet: 2, period: 4, deadline: 2", "wcet: 3, period: 6, deadline: 4"));
  EXPECT_FALSE(judged("tasks: [{name: a, wcet: 2, period: 4}, {name: b, wcet: 3, period: 6}]").schedulable);
}

TEST(Periodic, LargePrimePeriodsUseTheBoundAndSaySo) {
  for (const Scheduler scheduler : {Scheduler::rm, Scheduler::edf}) {
    const PeriodicResult result = judged(
        "tasks: [{name: a, wcet: 1e8, period: 999999937}, {name: b, wcet: 2e8, period: 1000000007}, {name: "
        "c, wcet: 3e8, period: 1000000009}]",
        {scheduler});
    EXPECT_TRUE(result.schedulable);
    EXPECT_EQ(result.tasks[2].response_time, Time(6e8));
    EXPECT_FALSE(result.exposure_from_schedule);
    EXPECT_TRUE(contains(result.notes.at(0), {"hyperperiod is too long", "bounds"}));
  }
  EXPECT_TRUE(
      refuses([] { judged("tasks: [{name: a, wcet: 0, period: 1e-9}, {name: b, wcet: 1, period: 1e19}]"); },
              {"'a'", "overflow"}));
}

TEST(Periodic, TakesPrioritiesPartitionsAndTheLeastTimeBetweenFaults) {
  const std::string two =
      "tasks: [{name: a, wcet: 2, period: 10, priority: 2}, {name: b, wcet: 3, period: 20, deadline: 4, "
      "priority: 1}]";
  EXPECT_TRUE(judged(two).schedulable && judged(two, {Scheduler::dm}).schedulable &&
              !judged(two, {Scheduler::rm}).schedulable);
  const std::string cores =
      "processors: [{name: p}, {name: q, speed: 2}]\ntasks: [{name: a, wcet: 9, period: 10, processor: p}, "
      "{name: b, wcet: 18, period: 10";
  EXPECT_EQ(judged(cores + ", processor: q}]").tasks[1].response_time, Time(9));
  EXPECT_TRUE(refuses([&] { judged(cores + "}]"); }, {"'b'", "several processors"}));
  const std::string retried =
      "tasks: [{name: a, wcet: 3, period: 10, fault_tolerance: reexecution, failure_per_hour: 0.01}, {name: "
      "b, wcet: 5, period: 20, fault_tolerance: reexecution}]";
  EXPECT_FALSE(judged(retried, {.recovery = Recovery::reserved}).schedulable);
  const PeriodicResult spaced = judged("min_fault_interval: 1 s\n" + retried);
  EXPECT_EQ(spaced.tasks[1].response_time, Time(5 + 5 + 2 * 3));
  // The deadline of a holds however faults come, so it fails only if a job and its retry are both struck.
  EXPECT_TRUE(close_to(spaced.tasks[0].residual_failure_per_hour.value().value(), 1.01e-4 / 360'000, 1e-2));
}

TEST(Periodic, FindsTheLeastCountAndTheBestCheckpoints) {
  const auto task = [](const std::string& keys) {
    return judged("tasks: [{name: a, wcet: 100, period: 1000, failure_per_hour: 0.1, dal: A, " + keys + "}]")
        .tasks[0];
  };
  const PeriodicTask saved = task("fault_tolerance: {kind: checkpoint, overhead: 2}");
  EXPECT_EQ(std::pair(saved.count, saved.checkpoints), std::pair(2, 10));
  EXPECT_EQ(saved.response_time, Time(100 + 10 * 2 + 2 * (10 + 2)));
  EXPECT_EQ(task("fault_tolerance: {kind: nmr, overhead: 1}").response_time, Time(501));
  EXPECT_EQ(task("fault_tolerance: {kind: standby, overhead: 1}").response_time, Time(102));
  EXPECT_EQ(task("fault_tolerance: {kind: recovery_block, wcet: 10}").response_time, Time(120));
  EXPECT_EQ(task("firm: {m: 2, k: 4}").count, 0);
  EXPECT_FALSE(task("fault_tolerance: {kind: reexecution, coverage: 0.99}").meets_requirement);
}

TEST(Periodic, ChoosesTheMostReliableOperatingPointThatIsSchedulable) {
  const PeriodicResult result = judged(R"(
resources: [{name: cpu, failure_rate: 1e-6/h, permanent_rate: 1000 FIT, activation_energy: 0.7, reference_temperature: 55 C}]
operating_points:
  - {name: crawl, speed: 0.25, temperature: 30 C, transient_rate: 0}
  - {name: slow, speed: 0.5, temperature: 45 C, transient_rate: 1e-5/h}
  - {name: nominal, temperature: 328.15 K}
  - {name: boost, speed: 2, temperature: 125 C, transient_rate: {cpu: 0}}
tasks: [{name: a, wcet: 4, period: 10, uses: {cpu: {active: 1}}}])");
  EXPECT_EQ(result.operating_point, 2);
  EXPECT_FALSE(result.operating_points[0].schedulable);
  // 0.7 eV from 55 to 125 C is the factor of about 78 that qualification reports quote.
  EXPECT_TRUE(close_to(result.operating_points[3].failure_per_hour.value().value(), 77.65e-6, 1e-3));
}

/// Walks the tree of what can happen to a job, one execution after the other.
double walked_failure(const analyses::periodic::Protection& own, double hazard, int segments_left,
                      int retries_left) {
  if (segments_left == 0) return 0;
  const double fault =
      1 - std::exp(-hazard / own.segments * (retries_left < own.count ? own.alternate_share : 1));
  const double after_fault =
      retries_left == 0
          ? 1
          : 1 - own.coverage + own.coverage * walked_failure(own, hazard, segments_left, retries_left - 1);
  return fault * after_fault + (1 - fault) * walked_failure(own, hazard, segments_left - 1, retries_left);
}

TEST(Tolerance, EachFormulaEqualsEnumeration) {
  using enum ToleranceKind;
  for (int count = 0; count < 4; ++count) {
    for (const double coverage : {1.0, 0.9, 0.0}) {
      for (const analyses::periodic::Protection& own :
           {analyses::periodic::Protection{reexecution, count, 1, coverage},
            {checkpoint, count, 4, coverage},
            {standby, count, 1, coverage},
            {recovery_block, count, 1, coverage, 0, 0.3}}) {
        EXPECT_NEAR(analyses::periodic::job_failure(own, 0.4), walked_failure(own, 0.4, own.segments, count),
                    1e-14);
      }
    }
  }
  const double hazard = -std::log(0.8);
  EXPECT_NEAR(analyses::periodic::job_failure({nmr, 3}, hazard), 0.104, 1e-15);
  double outvoted = 0;
  double one_too_many = 0;
  double all_lost = 0;
  for (unsigned bad = 0; bad < 32; ++bad) {
    const double chance = std::pow(0.2, std::popcount(bad)) * std::pow(0.8, 5 - std::popcount(bad));
    outvoted += std::popcount(bad) >= 3 ? chance : 0.01 * chance;
    one_too_many += (bad & 1U) != 0 && std::popcount(bad) > 2 ? chance : 0;
    // Two units, each with a bit for a permanent and for a transient fault.
    all_lost += (bad & 3U) != 0 && (bad & 12U) != 0 ? chance : 0;
  }
  EXPECT_NEAR(analyses::periodic::job_failure({nmr, 5, 1, 1, 0.01}, hazard), outvoted, 1e-15);
  EXPECT_NEAR(analyses::periodic::any_job_fails(0.2, 1, Firm{3, 5}), one_too_many, 1e-15);
  EXPECT_NEAR(analyses::periodic::hourly_failure({standby, 1}, {hazard}, 1, std::nullopt, hazard), all_lost,
              1e-15);
}

using PeriodicCorpus = CorpusTest;

TEST_F(PeriodicCorpus, EachFileGivesAVerdictOrAReason) {
  const auto line = [&](const std::string& name) {
    return "ninefold periodic " + (corpus / "taskset" / name).string();
  };
  for (const char* name : {"taskset-0.csv", "taskset-1.csv", "toro-usecase2.csv"})
    EXPECT_TRUE(contains(shell(line(name)).out, {"\nschedulable"})) << name;
  EXPECT_TRUE(fails(line("toro-usecase1.csv"), 2, {".csv:2", "no wcet"}));
  EXPECT_TRUE(fails(line("sag-jobset-fig1a.csv"), 2, {"'Arrival min' bears on timing"}));
}

}  // namespace
}  // namespace ninefold::testing
