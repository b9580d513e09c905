#include <fmt/format.h>

#include <cstdlib>
#include <random>

#include "bench/harness.hpp"
#include "host/faults/circuit.hpp"
#include "kernels/evaluate_scenarios.hpp"

namespace ninefold::bench {
namespace {

struct Vehicle {
  int tasks;
  int ecus;
  int buses;
  int replicas;
  bool lanes;
  int hours;

  [[nodiscard]] std::string name() const {
    return fmt::format("{}x{}/{}_{}/{}h", tasks, ecus, lanes ? "lanes" : "meshed", replicas, hours);
  }

  /// ECUs of 2,000 FIT transient and 200 FIT permanent, on as many supplies as a task has replicas.
  [[nodiscard]] std::pair<Model, Schedule> design() const {
    Model model = generate({.tasks = tasks, .processors = ecus});
    model.time_unit = TimeUnit::us;
    model.mission_time = 3.6e9 * hours;
    constexpr double fit = 1e-9 / 3.6e9;
    std::vector<std::size_t> all;
    for (Processor& ecu : model.processors) {
      ecu.failure_rate = 2000 * fit;
      ecu.permanent_rate = 200 * fit;
      all.push_back(all.size());
    }
    model.links.clear();
    for (int i = 0; i < buses; ++i)
      model.links.push_back({fmt::format("bus{}", i + 1), all, 10000 * fit, 1, 0, 100 * fit});
    for (Edge& edge : model.edges) edge = {edge.from, edge.to, 2};
    for (int i = 0; i < replicas; ++i)
      model.common_causes.push_back({fmt::format("supply{}", i + 1), {}, 50 * fit});
    for (const std::size_t ecu : all)
      model.common_causes[ecu % replicas].takes.push_back({PartKind::processor, ecu});
    std::mt19937 random(1);
    Placement placement;
    for (std::size_t task = 0; task < model.tasks.size(); ++task) {
      for (int i = 0; i < replicas; ++i) {
        const std::vector<PlatformPart>& side = model.common_causes[i].takes;
        placement.replicas.push_back(
            {task, side[random() % side.size()].index, lanes ? std::to_string(i) : ""});
      }
    }
    Schedule schedule = lay_out(model, placement);
    for (const Replica& replica : schedule.replicas)
      model.period = std::max(model.period.value_or(0), replica.end);
    return {std::move(model), std::move(schedule)};
  }
};

void safety_command(State& state, const Vehicle& vehicle) {
  const auto [model, schedule] = vehicle.design();
  const TemporaryFile file(render(model, ModelFormat::json));
  const TemporaryFile saved(export_schedule(model, schedule));
  for ([[maybe_unused]] auto iteration : state)
    expect(state, run_command(state, {"safety", file.path(), saved.path()}) == 0, "the command failed");
  const SafetyResult result = safety(model, schedule);
  const HourlyFailure hourly = result.per_hour.value();
  expect(state, hourly.tight(), "the bounds are open");
  state.counters["gap_percent"] = 100 * (hourly.total / hourly.low - 1);
  state.counters["cut_sets"] = static_cast<double>(result.cut_sets.size());
}

/// SCRAM gets the permanent faults only, and lists the cut sets of the same order. Unchecked, its diagram can
/// take all memory.
void scram_command(State& state, const Vehicle& vehicle) {
  const auto [model, schedule] = vehicle.design();
  const TemporaryFile tree(export_open_psa(model, schedule));
  const std::string line = fmt::format(
      "ulimit -v 4000000; timeout 60 scram --bdd --probability true --limit-order {} {} >/dev/null 2>&1",
      safety(model, schedule).order, tree.path());
  for ([[maybe_unused]] auto iteration : state)
    state.counters["finished"] = std::system(line.c_str()) == 0 ? 1 : 0;
}

void scenario_kernel(State& state, const kernels::Context& context, int tasks) {
  const auto [model, schedule] = Vehicle{tasks, 12, 3, 3, false, 10}.design();
  const faults::Circuit circuit = faults::full_circuit(model, schedule, {});
  const kernels::Probes probes = kernels::probes_of(circuit.tree, circuit.owner, circuit.part_count());
  std::mt19937 random(1);
  kernels::Scenarios scenarios;
  const auto any_part = [&, parts = circuit.part_count()] { return static_cast<int>(random() % parts); };
  while (scenarios.size() < 2048) scenarios.add(std::array{any_part(), any_part(), any_part()});
  std::vector<double> critical;
  for ([[maybe_unused]] auto iteration : state)
    critical = kernels::evaluate_scenarios(context, circuit.tree, scenarios, probes).critical;
  reads(state, scenarios.size() / 512, circuit.tree);
  expect(
      state,
      critical == kernels::evaluate_scenarios({Backend::reference}, circuit.tree, scenarios, probes).critical,
      "other hazards");
}

const Suite safety_suite([] {
  for (const int tasks : {10, 100})
    add_kernel(fmt::format("evaluate_scenarios/{}", tasks),
               [=](State& s, const kernels::Context& c) { scenario_kernel(s, c, tasks); });
  for (const Vehicle vehicle : std::vector<Vehicle>{{100, 8, 2, 2, true, 10},
                                                    {100, 8, 2, 2, false, 10},
                                                    {100, 8, 3, 3, false, 8000},
                                                    {1000, 32, 4, 2, true, 10},
                                                    {1000, 32, 4, 2, false, 8000},
                                                    {1000, 32, 4, 3, true, 8000},
                                                    {1000, 32, 4, 3, false, 10},
                                                    {1000, 32, 4, 3, false, 8000}}) {
    add("safety/command/" + vehicle.name(), [=](State& s) { safety_command(s, vehicle); })->Iterations(1);
    add("safety/scram/" + vehicle.name(), [=](State& s) { scram_command(s, vehicle); })->Iterations(1);
  }
});

}  // namespace
}  // namespace ninefold::bench
