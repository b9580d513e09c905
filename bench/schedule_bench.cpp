#include <fmt/format.h>

#include <cmath>

#include "bench/harness.hpp"
#include "host/analyses/schedule/timetable.hpp"
#include "kernels/bsh_many.hpp"
#include "kernels/pareto_filter.hpp"
#include "kernels/random.hpp"
#include "kernels/search.hpp"

namespace ninefold::bench {
namespace {

/// 1e-7, 2e-7 … 9e-3, as in Section 6.8 of Girault and Kalla.
std::vector<double> papers_goals() {
  std::vector<double> goals;
  for (int exponent = -7; exponent <= -3; ++exponent) {
    for (int digit = 1; digit <= 9; ++digit)
      goals.push_back(std::stod(fmt::format("{}e{}", digit, exponent)));
  }
  return goals;
}

/// The shape of the hundred-task instances, at any size.
Model bsh_model(int tasks, int processors, std::uint64_t seed = 1) {
  return generate({.seed = seed, .tasks = tasks, .processors = processors});
}

analyses::schedule::Packed packed_model(int tasks) {
  const Model model = bsh_model(tasks, 10);
  return analyses::schedule::pack(model, Graph(model), 7, analyses::schedule::Preference::speed);
}

void bsh_kernel(State& state, const kernels::Context& context, int tasks) {
  const analyses::schedule::Packed packed = packed_model(tasks);
  std::vector<kernels::BlockGoal> goals;
  for (const double goal : papers_goals()) goals.push_back({.rate = goal});
  std::vector<kernels::Plan> plans;
  for ([[maybe_unused]] auto iteration : state)
    plans = kernels::bsh(context, packed.problem, packed.outlook, goals);
  reads(state, goals.size(), packed.problem, packed.outlook);
  expect(state,
         plans[0] ==
             kernels::bsh({Backend::reference}, packed.problem, packed.outlook, std::span(goals).first(1))[0],
         "another plan");
}

/// The six goals of the paper's study, on each of several graphs.
void many_kernel(State& state, const kernels::Context& context, int models) {
  std::vector<analyses::schedule::Packed> packed(models);
  std::vector<kernels::BshOrder> orders;
  for (analyses::schedule::Packed& one : packed) {
    const Model model = generate({.seed = orders.size(), .preset = Preset::bsh_6});
    one = analyses::schedule::pack(model, Graph(model), 4, analyses::schedule::Preference::speed);
    orders.push_back({&one.problem, &one.outlook, {}});
    for (const double goal : {1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7})
      orders.back().goals.push_back({.rate = goal});
  }
  std::vector<std::vector<kernels::Plan>> plans;
  for ([[maybe_unused]] auto iteration : state) plans = kernels::bsh_many(context, orders);
  reads(state, 6 * orders.size(), packed[0].problem, packed[0].outlook);
  expect(state, plans.back() == kernels::bsh_many({Backend::reference}, std::span(orders).last(1))[0],
         "another plan");
}

void search_kernel(State& state, const kernels::Context& context, int tasks) {
  const analyses::schedule::Packed packed = packed_model(tasks);
  const Model model = bsh_model(tasks, 10);
  const Schedule start =
      schedule(model, {.max_failure_rate = 1e-6, .max_replicas = 7, .method = ScheduleMethod::bsh}).schedule;
  const std::vector starts(4, analyses::schedule::timetable_of(Graph(model), packed.problem, start, {}));
  std::vector<kernels::SearchJob> jobs(4, {.rate = 1e-6, .batches = 500, .time_scale = 10});
  for (std::uint32_t i = 0; i < 4; ++i) jobs[i].stream = i;
  std::vector<kernels::Timetable> plans;
  for ([[maybe_unused]] auto iteration : state)
    plans = kernels::search(context, packed.problem, jobs, starts);
  reads(state, jobs.size() * jobs[0].batches, packed.problem);
  expect(state,
         plans[0] == kernels::search({Backend::reference}, packed.problem, std::span(jobs).first(1),
                                     std::vector{starts[0]})[0],
         "another plan");
}

void filter_kernel(State& state, const kernels::Context& context, int count) {
  kernels::Random random(1, 0, 0);
  std::vector<kernels::FrontPoint> points(count);
  for (kernels::FrontPoint& point : points) point = {random.uniform(), random.uniform(), 0};
  std::vector<std::uint8_t> front;
  for ([[maybe_unused]] auto iteration : state) front = kernels::pareto_filter(context, points);
  reads(state, 1, points);
  expect(state, front == kernels::pareto_filter({Backend::reference}, points), "another front");
}

void curve_command(State& state, const std::string& name, const std::string& method,
                   const std::string& backend) {
  std::string goals;
  for (const double goal : papers_goals()) goals += fmt::format("{}{}", goals.empty() ? "" : ",", goal);
  int code = 0;
  for ([[maybe_unused]] auto iteration : state) {
    code |= run_command(state, {"pareto", instance(name), "--method", method, "--max-replicas", "7",
                                "--goals", goals, "--csv", "--backend", backend});
  }
  expect(state, code == 0, "the command failed");
}

/// The 45-goal curves of three models. Counts the makespan at 1e-4, 1e-5, 1e-6 and 1e-7 against BSH's.
void search_quality(State& state, bool fresh, double effort) {
  double log_ratios = 0;
  double log_makespans = 0;
  for ([[maybe_unused]] auto iteration : state) {
    for (int i = 1; i <= 3; ++i) {
      const Model model = fresh ? bsh_model(100, 10, 1000 + i)
                                : read_model(instance(fmt::format("hundred-tasks-{}.json", i)));
      const ParetoResult ours = pareto(model, {.goals = papers_goals(), .max_replicas = 7, .effort = effort});
      const ParetoResult bsh =
          pareto(model, {.goals = papers_goals(), .max_replicas = 7, .method = ScheduleMethod::bsh});
      expect(state, check(model, ours).valid(), "an invalid curve");
      for (const int run : {0, 9, 18, 27}) {
        log_makespans += std::log(ours.runs[run].figures.makespan.value());
        log_ratios +=
            std::log(ours.runs[run].figures.makespan.value() / bsh.runs[run].figures.makespan.value());
      }
    }
  }
  state.counters["quality_makespan"] = std::exp(log_makespans / 12);
  state.counters["quality_share_of_bsh"] = std::exp(log_ratios / 12);
}

void one_schedule(State& state, const Model& model, ScheduleMethod method, double goal = 1e-6) {
  ScheduleResult result;
  for ([[maybe_unused]] auto iteration : state)
    result = schedule(model, {.max_failure_rate = goal, .method = method});
  expect(state, check(model, result).valid(), "an invalid schedule");
  state.counters["quality_makespan"] = result.figures.makespan.value();
}

const Suite schedule_suite([] {
  for (const int tasks : {10, 100}) {
    add_kernel(fmt::format("bsh/{}", tasks),
               [=](State& s, const kernels::Context& c) { bsh_kernel(s, c, tasks); });
    add_kernel(fmt::format("bsh_many/{}", tasks),
               [=](State& s, const kernels::Context& c) { many_kernel(s, c, tasks); });
    add_kernel(fmt::format("search/{}", tasks),
               [=](State& s, const kernels::Context& c) { search_kernel(s, c, tasks); });
    add_kernel(fmt::format("pareto_filter/{}", 100 * tasks),
               [=](State& s, const kernels::Context& c) { filter_kernel(s, c, 100 * tasks); });
  }
  for (int i = 1; i <= 3; ++i) {
    const std::string name = fmt::format("hundred-tasks-{}.json", i);
    add(fmt::format("curve/{}/plain", i), [=](State& s) { curve_command(s, name, "bsh", "reference"); });
    add(fmt::format("curve/{}/bsh", i), [=](State& s) { curve_command(s, name, "bsh", "auto"); });
    add(fmt::format("curve/{}/search", i), [=](State& s) { curve_command(s, name, "search", "auto"); });
  }
  for (const double effort : {0.01, 0.1, 1.0, 4.0}) {
    add(fmt::format("effort/{}/instances", effort), [=](State& s) {
      search_quality(s, false, effort);
    })->Iterations(1);
  }
  add("effort/1/fresh", [](State& s) { search_quality(s, true, 1); })->Iterations(1);
  for (const int tasks : {500, 5000, 50'000}) {
    add(fmt::format("schedule/bsh/fork-join/{}x32", tasks), [=](State& s) {
      one_schedule(s, generate({.tasks = tasks, .processors = 32, .shape = GraphShape::fork_join}),
                   ScheduleMethod::bsh, 1e-4);
    });
  }
  for (const auto& size : {std::pair{500, 32}, {5000, 32}, {1000, 128}}) {
    for (const ScheduleMethod method : {ScheduleMethod::bsh, ScheduleMethod::search}) {
      add(fmt::format("schedule/{}/{}x{}", method == ScheduleMethod::bsh ? "bsh" : "search", size.first,
                      size.second),
          [=](State& s) { one_schedule(s, bsh_model(size.first, size.second), method); });
    }
  }
});

}  // namespace
}  // namespace ninefold::bench
