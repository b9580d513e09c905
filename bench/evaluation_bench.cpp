// Availability and periodic task sets, which use no kernel.
#include <fmt/format.h>

#include <atomic>

#include "bench/harness.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::bench {
namespace {

void solve_availability(State& state, const Model& model) {
  AvailabilityResult result;
  for ([[maybe_unused]] auto iteration : state) result = availability(model);
  expect(state, result.feasible && check(model, result).valid(), "no valid tables");
  state.counters["outputs"] = static_cast<double>(result.outputs.size());
}

void with_tables_given(State& state, int tasks) {
  Model model = generate({.kind = ModelKind::availability, .tasks = tasks});
  model.tables = availability(model).tables;
  solve_availability(state, model);
}

/// At utilizations from 0.1 to 0.9. Each set is generated, judged and dropped, so that memory does not grow.
void judge_sets(State& state, int sets, Scheduler scheduler) {
  std::atomic<int> accepted = 0;
  std::atomic<int> overloaded = 0;
  for ([[maybe_unused]] auto iteration : state) {
    accepted = 0;
    kernels::parallel_ranges({}, sets, 250, [&](std::int64_t first, std::int64_t last) {
      for (std::int64_t seed = first; seed < last; ++seed) {
        const PeriodicResult result =
            periodic(generate({.kind = ModelKind::periodic,
                               .seed = static_cast<std::uint64_t>(seed),
                               .tasks = 10,
                               .utilization = 0.1 * static_cast<double>(1 + seed % 9)}),
                     {.scheduler = scheduler, .exposure_bound_only = true});
        accepted += result.schedulable ? 1 : 0;
        overloaded += result.schedulable && result.utilizations.front() > 1 + 1e-9 ? 1 : 0;
      }
    });
  }
  expect(state, accepted > 0 && overloaded == 0, "no set was accepted, or an overloaded one was");
  state.counters["quality_share_refused"] = 1 - accepted / static_cast<double>(sets);
}

/// Such sets through the command, which also stores each verdict.
void sweep_sets(State& state, int sets) {
  const TemporaryFile plan(
      fmt::format("analysis: periodic\nmodels: {{generate: periodic, tasks: 10, seed: {{from: 1, to: {}}}}}\n"
                  "settings: {{exposure-bound: true}}",
                  sets));
  for ([[maybe_unused]] auto iteration : state)
    expect(state,
           run_command(state, {"sweep", plan.path(), "--store", plan.path() + ".sqlite", "--no-export",
                               "--quiet"}) == 0,
           "the command failed");
}

const Suite evaluation_suite([] {
  if (const char* corpus = std::getenv("NINEFOLD_CORPUS")) {
    add("availability/date5", [=](State& s) {
      solve_availability(s, read_model(std::filesystem::path(corpus) / "mcdag/date5.xml"));
    });
  }
  for (const int size : {10'000, 100'000}) {
    add(fmt::format("availability/tables_given/{}", size), [=](State& s) { with_tables_given(s, size); });
    add(fmt::format("periodic/rm/{}", size), [=](State& s) { judge_sets(s, size, Scheduler::rm); });
    add(fmt::format("periodic/edf/{}", size), [=](State& s) { judge_sets(s, size, Scheduler::edf); });
    add(fmt::format("periodic/command/{}", size), [=](State& s) { sweep_sets(s, size); })->Iterations(1);
  }
});

}  // namespace
}  // namespace ninefold::bench
