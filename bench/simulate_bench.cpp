#include <fmt/format.h>

#include <cmath>

#include "bench/harness.hpp"
#include "host/analyses/availability/injection.hpp"
#include "host/analyses/schedule/injection.hpp"

namespace ninefold::bench {
namespace {

/// A BSH schedule with two replicas a task, on rates that are scaled so that, with its routers, it fails with
/// `probability`.
std::pair<Model, Schedule> design_at(int tasks, double probability, bool routing) {
  Model model = generate({.tasks = tasks,
                          .processors = 10,
                          .processor_failure_rate = Rate(1e-6),
                          .link_failure_rate = Rate(1e-6)});
  const ScheduleOptions options{.max_failure_rate = 2e-7, .max_replicas = 2, .method = ScheduleMethod::bsh};
  const ScheduleResult routed = schedule(model, options);
  ScheduleOptions direct = options;
  direct.routing = routing;
  Schedule placed = schedule(model, direct).schedule;
  const double rate = 1e-6 * std::sqrt(probability / routed.figures.failure_probability.value());
  for (Processor& processor : model.processors) processor.failure_rate = rate;
  for (Link& link : model.links) link.failure_rate = rate;
  return {std::move(model), std::move(placed)};
}

void plain_kernel(State& state, const kernels::Context& context, int tasks) {
  const auto [model, placed] = design_at(tasks, 1e-3, true);
  const injection::Subject subject = analyses::schedule::subject_of(model, placed);
  kernels::Batches batches{.seed = 1, .count = 32, .size = 4096, .limit = 32 * 4096};
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(kernels::sample_plain(context, subject.tree, batches));
  reads(state, batches.count, subject.tree);
  batches.count = 2;
  expect(state,
         kernels::sample_plain(context, subject.tree, batches) ==
             kernels::sample_plain({Backend::reference}, subject.tree, batches),
         "other counts");
}

void rare_kernel(State& state, const kernels::Context& context, int tasks) {
  const auto [model, placed] = design_at(tasks, 1e-12, true);
  const injection::Subject subject = analyses::schedule::subject_of(model, placed);
  const kernels::Mixture mixture = subject.mixture();
  const kernels::Batches batches{.seed = 1, .count = 64, .size = 256, .limit = 64 * 256};
  std::vector<kernels::WeightSums> sums;
  for ([[maybe_unused]] auto iteration : state)
    sums = kernels::sample_rare(context, subject.tree, mixture, batches);
  reads(state, batches.count, subject.tree, mixture);
  expect(state,
         sums.back().failures ==
             kernels::sample_rare({Backend::reference}, subject.tree, mixture, batches).back().failures,
         "other counts");
}

void period_kernel(State& state, const kernels::Context& context, int tasks) {
  const Model model = generate({.kind = ModelKind::availability, .tasks = tasks});
  const kernels::ModeTable table = analyses::availability::ModeSubjects(model, availability(model)).table();
  const kernels::Batches batches{.seed = 1, .count = 64, .size = 1024, .limit = 64 * 1024};
  std::vector<std::int64_t> lost;
  for ([[maybe_unused]] auto iteration : state) lost = kernels::sample_periods(context, table, batches);
  reads(state, batches.count, table);
  expect(state, lost == kernels::sample_periods({Backend::reference}, table, batches), "other counts");
}

void to_one_percent(State& state, int tasks, bool routing) {
  const auto [model, placed] = design_at(tasks, 1e-12, routing);
  SimulateResult result;
  for ([[maybe_unused]] auto iteration : state) result = simulate(model, placed, {.relative_error = 0.01});
  expect(state,
         result.converged &&
             std::abs(result.estimate.value() / result.analytic.value_or(result.estimate).value() - 1) < 0.03,
         "a wrong estimate");
  state.counters["estimate"] = result.estimate.value();
}

void plain_command(State& state, const std::string& samples) {
  const Model model = generate({.tasks = 100, .processors = 10});
  const TemporaryFile file(render(model, ModelFormat::json));
  const TemporaryFile saved(render(
      model, schedule(model, {.max_failure_rate = 1e-6, .method = ScheduleMethod::bsh}), OutputFormat::json));
  for ([[maybe_unused]] auto iteration : state)
    expect(state,
           run_command(state, {"simulate", file.path(), saved.path(), "--method", "plain", "--samples",
                               samples}) == 0,
           "the command failed");
}

const Suite simulate_suite([] {
  for (const int tasks : {10, 100}) {
    add_kernel(fmt::format("sample_plain/{}", tasks),
               [=](State& s, const kernels::Context& c) { plain_kernel(s, c, tasks); });
    add_kernel(fmt::format("sample_rare/{}", tasks),
               [=](State& s, const kernels::Context& c) { rare_kernel(s, c, tasks); });
    add_kernel(fmt::format("sample_periods/{}", tasks),
               [=](State& s, const kernels::Context& c) { period_kernel(s, c, tasks); });
    add(fmt::format("simulate/routed/{}", tasks), [=](State& s) { to_one_percent(s, tasks, true); });
    add(fmt::format("simulate/direct/{}", tasks), [=](State& s) { to_one_percent(s, tasks, false); });
  }
  for (const std::string samples : {"1e6", "1e7"})
    add("simulate/command/" + samples, [=](State& s) { plain_command(s, samples); })->Iterations(1);
});

}  // namespace
}  // namespace ninefold::bench
