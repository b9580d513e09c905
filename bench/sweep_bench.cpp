#include <fmt/format.h>

#include <cmath>

#include "bench/harness.hpp"
#include "host/analyses/schedule/pack.hpp"

namespace ninefold::bench {
namespace {

constexpr int goal_count = 100;

double sweep_goal(int index) {
  return std::stod(fmt::format("{:.3g}", 1e-7 * std::pow(1e5, index / (goal_count - 1.0))));
}

/// The graphs of the BSH paper's study, with 100 goals each.
void sweep_command(State& state, int runs, int threads) {
  std::string goals;
  for (int i = 0; i < goal_count; ++i) goals += fmt::format("{},", sweep_goal(i));
  const TemporaryFile plan(
      fmt::format("analysis: schedule\nmodels: {{generate: schedule, preset: bsh-6, tasks: 50, seed: {{from: "
                  "1, to: {}}}}}\n"
                  "settings: {{method: bsh, max-failure-rate: [{}]}}",
                  runs / goal_count, goals));
  const std::string store = plan.path() + ".sqlite";
  for ([[maybe_unused]] auto iteration : state)
    expect(state,
           run_command(state, {"sweep", plan.path(), "--store", store, "--threads", std::to_string(threads),
                               "--no-export", "--quiet"}) == 0,
           "the command failed");
  std::string last;
  export_sweep(plan.path(), store, {.shard = {0, 97}}, [&](std::string_view piece) { last = piece; });
  expect(state, last.find(",failed,") == std::string::npos && last.find(",pending,") == std::string::npos,
         "a job has no result");
}

/// The same runs with no model to make, no result to verify and nothing to store.
void bare_kernel(State& state, int runs) {
  std::vector<analyses::schedule::Packed> problems;
  for (int seed = 1; seed <= runs / goal_count; ++seed) {
    const Model model =
        generate({.seed = static_cast<std::uint64_t>(seed), .tasks = 50, .preset = Preset::bsh_6});
    problems.push_back(
        analyses::schedule::pack(model, Graph(model), 4, analyses::schedule::Preference::speed));
  }
  std::vector<kernels::BlockGoal> goals(goal_count);
  for (int i = 0; i < goal_count; ++i) goals[i].rate = sweep_goal(i);
  std::size_t plans = 0;
  for ([[maybe_unused]] auto iteration : state) {
    for (const analyses::schedule::Packed& packed : problems)
      plans += kernels::bsh({Backend::cpu, 2}, packed.problem, packed.outlook, goals).size();
  }
  expect(state, plans == static_cast<std::size_t>(runs), "a plan is missing");
}

const Suite sweep_suite([] {
  add("sweep/bare_kernel/100000/cpu_2", [](State& s) { bare_kernel(s, 100'000); })->Iterations(1);
  for (const auto& size : {std::pair{100'000, 1}, {100'000, 2}, {1'000'000, 2}})
    add(fmt::format("sweep/command/{}/cpu_{}", size.first, size.second), [=](State& s) {
      sweep_command(s, size.first, size.second);
    })->Iterations(1);
});

}  // namespace
}  // namespace ninefold::bench
