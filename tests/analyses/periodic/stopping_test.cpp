#include "host/analyses/periodic/assessment.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

using analyses::periodic::Work;

Model many_periodic_tasks(int count, double utilization) {
  Model model{.time_unit = TimeUnit::ms, .processors = {{"cpu", 1e-10}}};
  for (int t = 0; t < count; ++t) {
    const double period = 1009 + 2 * t;
    model.tasks.push_back(
        {.name = std::to_string(t), .wcet = period * utilization / count, .period = period});
    model.tasks.back().fault_tolerance = {.count = t % 2};
  }
  return model;
}

TEST(PeriodicStopping, EveryLongLoopAsksOftenAndEndsAtOnce) {
  constexpr int count = 3000;
  const Model large = many_periodic_tasks(count, 0.6);
  Model spaced = many_periodic_tasks(count, 0.69);
  spaced.min_fault_interval = 1000;
  const Model long_play = parse_model(
      "tasks: [{name: a, wcet: 1, period: 997}, {name: b, wcet: 1, period: 991}, {name: c, wcet: 1, period: "
      "983}]");
  const Model long_window = parse_model(R"(tasks:
  - {name: a, wcet: 299994.9, period: 999983, deadline: 9e5}
  - {name: b, wcet: 424263.9, period: 1414213}
  - {name: c, wcet: 1256637.199999, period: 3141593})");
  for (const auto& [model, options] : std::vector<std::pair<const Model*, PeriodicOptions>>{
           {&large, {Scheduler::rm}},
           {&large, {Scheduler::edf}},
           {&large, {Scheduler::dm, true}},
           {&large, {Scheduler::edf, true}},
           {&large, {Scheduler::rm, false, Recovery::levels}},
           {&spaced, {Scheduler::rm}},
           {&long_play, {}},
           {&long_window, {Scheduler::rm}},
           {&long_window, {Scheduler::edf}}}) {
    for (const int polls : {1, 40}) {
      std::vector<std::int64_t> asked_at{0};
      Work work([&] {
        asked_at.push_back(work.done());
        return std::ssize(asked_at) > polls;
      });
      const PeriodicResult result = analyses::periodic::analyse(*model, options, work);
      EXPECT_TRUE(!result.complete && result.undecided && !result.schedulable && !result.meets_requirements);
      EXPECT_EQ(work.done(), asked_at.back());
      for (std::size_t i = 1; i < asked_at.size(); ++i)
        EXPECT_LE(asked_at[i] - asked_at[i - 1], Work::steps_between_polls + 64 * std::int64_t{count});
    }
  }
}

TEST(PeriodicStopping, ARunThatWasStoppedClaimsNothingInAnyForm) {
  const Model model = read_model(example("periodic-two-tasks.yaml"));
  const std::atomic<bool> interrupt = true;
  const PeriodicResult result = periodic(model, {.control = {.interrupt = &interrupt}});
  EXPECT_TRUE(contains(render(model, result, OutputFormat::table), {"Undecided.", "stopped"}));
  const std::string json = render(model, result, OutputFormat::json);
  EXPECT_TRUE(contains(json, {"\"complete\": false", "\"schedulable\": false"}));
  Scratch scratch;
  const Report page = report_file(model, scratch.write("r.json", json));
  EXPECT_TRUE(!page.positive && contains(page.verdict, {"stopped"}));
  EXPECT_TRUE(fails("ninefold periodic examples/periodic-two-tasks.yaml --time-limit 0", 1,
                    {"cut short", "undecided"}));
  EXPECT_TRUE(periodic(model, {.control = {.time_limit_seconds = 1e6}}).complete);
}

}  // namespace
}  // namespace ninefold::testing
