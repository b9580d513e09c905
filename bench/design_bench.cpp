#include <fmt/format.h>

#include "bench/harness.hpp"
#include "host/analyses/schedule/flat/construct.hpp"
#include "kernels/anneal.hpp"

namespace ninefold::bench {
namespace {

/// A random graph on ECUs of which each half has its own supply.
struct Chassis {
  int tasks;
  int ecus;
  /// `bus` stands for two of them.
  Topology topology;
  std::uint64_t seed = 1;

  [[nodiscard]] std::string name() const {
    return fmt::format("{}x{}/{}", tasks, ecus,
                       topology == Topology::bus    ? "buses"
                       : topology == Topology::ring ? "ring"
                                                    : "complete");
  }

  [[nodiscard]] Model model() const {
    constexpr double fit = 1e-9 / 3.6e6;
    Model made = generate({.seed = seed, .tasks = tasks, .processors = ecus});
    made.time_unit = TimeUnit::ms;
    made.period = 1e5;
    made.mission_time = 3.6e7;
    // Odd seeds have cheap messages, and even ones messages as long as tasks.
    for (Edge& edge : made.edges)
      edge = {edge.from, edge.to, edge.time.on(0).value().value() * (seed % 2 == 1 ? 0.3 : 1)};
    connect(made, topology, 2000 * fit);
    if (topology == Topology::bus) made.links.emplace_back(Link(made.links.front())).name = "spare";
    for (Link& link : made.links) link.permanent_rate = 50 * fit;
    made.common_causes = {{"left", {}, 100 * fit}, {"right", {}, 100 * fit}};
    for (std::size_t p = 0; p < made.processors.size(); ++p) {
      made.processors[p].failure_rate = 1000 * fit;
      made.processors[p].permanent_rate = 100 * fit;
      made.common_causes[2 * p / ecus].takes.push_back({PartKind::processor, p});
    }
    return made;
  }

  /// One half with its own links, scheduled by the search for routed schedules.
  [[nodiscard]] double lane_makespan(std::size_t half) const {
    const Model whole = model();
    const std::size_t size = ecus / 2;
    Model lane{.processors = {whole.processors.begin(), whole.processors.begin() + ecus / 2},
               .tasks = whole.tasks,
               .edges = whole.edges};
    for (Task& task : lane.tasks) {
      std::vector<Timing::Entry> wcet;
      for (std::size_t p = 0; p < size; ++p) wcet.push_back({p, task.wcet.on(half * size + p).value()});
      task.wcet = Timing(wcet);
    }
    connect(lane, topology, whole.links.front().failure_rate);
    // Half a ring is a line.
    if (topology == Topology::ring && size > 2)
      std::erase_if(lane.links, [](const Link& link) {
        return std::max(link.connects[0], link.connects[1]) >
               std::min(link.connects[0], link.connects[1]) + 1;
      });
    return schedule(lane, {.max_failure_probability = 1, .max_replicas = 1}).figures.makespan.value();
  }
};

void design_command(State& state, const std::string& path) {
  for ([[maybe_unused]] auto iteration : state)
    expect(state,
           run_command(state, {"schedule", path, "--tolerate", "1", "--max-failure-per-hour", "10FIT"}) == 0,
           "the command failed");
}

/// Against two separate lanes, and against its own placement with every replica listening to all.
void design_gain(State& state, Chassis chassis) {
  constexpr int seeds = 2;
  double over_lanes = 0;
  double over_all_to_all = 0;
  for ([[maybe_unused]] auto iteration : state) {
    for (chassis.seed = 1; chassis.seed <= seeds; ++chassis.seed) {
      const Model model = chassis.model();
      ScheduleOptions options;
      options.tolerate = 1;
      const ScheduleResult ours = schedule(model, options);
      for (const Replica& replica : ours.schedule.replicas)
        options.placement.replicas.push_back({replica.task, replica.processor});
      const double makespan = ours.figures.makespan.value();
      const double lanes = std::max(chassis.lane_makespan(0), chassis.lane_makespan(1));
      expect(state, ours.feasible && makespan <= lanes * (1 + 1e-12), "it is longer than two lanes");
      over_lanes += 1 - makespan / lanes;
      over_all_to_all += 1 - makespan / schedule(model, options).figures.makespan.value();
    }
  }
  state.counters["gain_over_lanes_percent"] = 100 * over_lanes / seeds;
  state.counters["gain_over_all_to_all_percent"] = 100 * over_all_to_all / seeds;
}

void anneal_kernel(State& state, const kernels::Context& context, int tasks) {
  namespace flat = analyses::schedule::flat;
  const Model model = Chassis{tasks, 8, Topology::bus}.model();
  const Graph graph(model);
  const Run run(Executor::reference(), {});
  const Placement none;
  const flat::Request request{model, graph, run, none, 4, 1, false, std::nullopt};
  const flat::Packing packing(request, flat::rules_of(request), 0);
  std::vector<kernels::AnnealJob> jobs(4, {.steps = 5000, .time_scale = flat::time_scale_of(packing)});
  for (std::size_t i = 0; i < jobs.size(); ++i) jobs[i].stream = i;
  const std::vector<kernels::FlatDesign> starts(
      jobs.size(), flat::construct(packing, flat::Reach(packing), {.replicas = 2}).value());
  std::vector<kernels::FlatDesign> found;
  for ([[maybe_unused]] auto iteration : state)
    found = kernels::anneal(context, packing.problem, jobs, starts);
  expect(state, found == kernels::anneal({Backend::reference}, packing.problem, jobs, starts),
         "other designs");
}

const Suite design_suite([] {
  for (const int tasks : {10, 100})
    add_kernel(fmt::format("anneal/{}", tasks),
               [=](State& s, const kernels::Context& c) { anneal_kernel(s, c, tasks); });
  add("design/command/vehicle", [](State& s) {
    design_command(s, NINEFOLD_SOURCE_DIR "/examples/vehicle.yaml");
  })->Iterations(1);
  for (const Topology topology : {Topology::bus, Topology::ring, Topology::complete}) {
    for (const Chassis chassis : {Chassis{100, 8, topology}, Chassis{1000, 16, topology}}) {
      add("design/command/" + chassis.name(), [=](State& s) {
        const TemporaryFile file(render(chassis.model(), ModelFormat::json));
        design_command(s, file.path());
      })->Iterations(1);
    }
    for (const Chassis chassis :
         {Chassis{12, 4, topology}, Chassis{30, 6, topology}, Chassis{100, 8, topology}})
      add("design/gain/" + chassis.name(), [=](State& s) { design_gain(s, chassis); })->Iterations(1);
  }
});

}  // namespace
}  // namespace ninefold::bench
