#include "host/analyses/schedule/injection.hpp"

#include <cmath>
#include <map>

#include "host/analyses/schedule/analysis.hpp"
#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/inputs.hpp"
#include "host/injection/simulation.hpp"
#include "host/model/graph.hpp"
#include "host/model/table_flow.hpp"
#include "host/model/transmissions.hpp"

namespace ninefold {
namespace analyses::schedule {
using namespace injection;
namespace {

Part execution(const Model& model, const Replica& replica) {
  return on_processor(model, replica.task, replica.processor,
                      wcet_on(model, model.tasks[replica.task].wcet, replica.processor).value());
}

void add_hops(const Model& model, const Transfer& transfer, std::size_t task, std::vector<Part>& parts) {
  for (const Hop& hop : transfer.hops) {
    const double duration = time_on(model, model.edges[transfer.edge], hop.link).value();
    parts.push_back(
        {model.links[hop.link].failure_rate.value().value() * duration, task, ComponentKind::link, hop.link});
  }
}

/// A replica is lost with any of the gathers that it sends and the scatters that it receives.
Subject routed(const Model& model, const Schedule& schedule, const WorkMeter& meter) {
  std::map<std::pair<std::size_t, std::size_t>, std::vector<Part>> parts;
  for (const Replica& replica : schedule.replicas) {
    meter.add(60);
    parts[{replica.task, replica.processor}] = {execution(model, replica)};
  }
  for (const Transfer& transfer : schedule.transfers) {
    meter.add(60 + 4 * transfer.hops.size());
    const Edge& edge = model.edges[transfer.edge];
    const auto owner = transfer.leg == Leg::gather ? std::pair(edge.from, transfer.source)
                                                   : std::pair(edge.to, transfer.target);
    add_hops(model, transfer, owner.first, parts[owner]);
  }
  SubjectBuilder builder(meter);
  std::vector<std::vector<int>> groups(model.tasks.size());
  for (auto& [replica, own] : parts) groups[replica.first].push_back(builder.unit(std::move(own)));
  return blocks(builder, groups);
}

/// A replica is lost if it fails, or if no copy of some input arrives. A task with no replica left
/// takes all its descendants with it, so the system fails when any task does.
Subject direct(const Model& model, const Schedule& schedule, const WorkMeter& meter) {
  const Graph graph(model);
  std::vector<std::vector<const Replica*>> replicas(model.tasks.size());
  for (const Replica& replica : schedule.replicas) replicas[replica.task].push_back(&replica);
  const Transmissions transmissions(model, schedule, meter);
  std::vector<int> receivers(transmissions.count());
  std::multimap<std::array<std::size_t, 3>, const Transfer*> transfers;
  for (const Transfer& transfer : schedule.transfers) {
    meter.add(60 + 4 * transfer.hops.size());
    transfers.insert({{transfer.edge, transfer.source, transfer.target}, &transfer});
    for (std::size_t h = 0; h < transfer.hops.size(); ++h) ++receivers[transmissions.of(transfer, h)];
  }
  const Groups<Transfer> by_edge(schedule.transfers, &Transfer::edge, model.edges.size());
  SubjectBuilder builder(meter);
  std::vector<int> broadcasts(transmissions.count(), -1);
  // A broadcast is a unit of its own, and the other hops of a transfer are one together.
  const auto lost_on_the_way = [&](const Transfer& transfer, int source) {
    std::vector<Part> hops;
    add_hops(model, transfer, model.edges[transfer.edge].to, hops);
    std::vector<Part> own;
    std::vector<int> ways{source};
    for (std::size_t h = 0; h < hops.size(); ++h) {
      const std::size_t number = transmissions.of(transfer, h);
      if (receivers[number] == 1) {
        own.push_back(hops[h]);
        continue;
      }
      if (broadcasts[number] == -1) broadcasts[number] = builder.unit({hops[h]});
      ways.push_back(broadcasts[number]);
    }
    if (!own.empty()) ways.push_back(builder.unit(std::move(own)));
    return builder.any_of(ways);
  };
  std::vector<std::vector<int>> lost(model.tasks.size());
  std::vector<int> causes;
  for (const int task : graph.order) {
    for (const Replica* target : replicas[task]) {
      std::vector<int> ways{builder.unit({execution(model, *target)})};
      for (const int edge : graph.in.of(task)) {
        const std::size_t from = model.edges[edge].from;
        std::vector<int> missing;
        for (std::size_t i = 0; i < replicas[from].size(); ++i) {
          if (is_local_copy(*replicas[from][i], *target, by_edge[edge])) missing.push_back(lost[from][i]);
          const auto [first, last] = transfers.equal_range(
              {static_cast<std::size_t>(edge), replicas[from][i]->processor, target->processor});
          for (auto copy = first; copy != last; ++copy)
            missing.push_back(lost_on_the_way(*copy->second, lost[from][i]));
        }
        ways.push_back(builder.all_of(missing));
      }
      lost[task].push_back(builder.any_of(ways));
    }
    causes.push_back(builder.all_of(lost[task]));
  }
  Subject subject = builder.finish(causes);
  subject.scenarios = likely_cuts(subject.tree, meter);
  return subject;
}

/// The Logic of a TableFlow, for transient faults alone.
struct TableGates {
  using Node = int;
  static constexpr int never = std::numeric_limits<int>::max();

  const Model& model;
  const Transmissions transmissions;
  SubjectBuilder builder;
  std::map<std::pair<Lap, std::size_t>, int> spoiled{};

  int any(const std::vector<int>& nodes) { return nodes.size() == 1 ? nodes[0] : builder.any_of(nodes); }
  int all(const std::vector<int>& nodes) { return nodes.size() == 1 ? nodes[0] : builder.all_of(nodes); }
  int own(const Replica& replica, Lap lap) {
    return lap == Lap::steady ? never : builder.unit({execution(model, replica)});
  }

  int on_the_way(const Transfer& transfer, Lap lap) {
    if (lap == Lap::steady) return never;
    std::vector<Part> hops;
    add_hops(model, transfer, model.edges[transfer.edge].to, hops);
    std::vector<int> ways;
    for (std::size_t h = 0; h < hops.size(); ++h) {
      const auto [known, fresh] = spoiled.try_emplace({lap, transmissions.of(transfer, h)});
      ways.push_back(fresh ? known->second = builder.unit({hops[h]}) : known->second);
    }
    return any(ways);
  }
};

Subject over_a_hyperperiod(const Model& model, const Schedule& schedule, const WorkMeter& meter) {
  const TableFlow flow(model, schedule, std::vector<bool>(model.tasks.size(), true));
  TableGates gates{model, Transmissions(model, schedule, meter), SubjectBuilder(meter)};
  const auto nothing = [](const auto&... /*any*/) {};
  Subject subject = gates.builder.finish(flow.jobs_lost(gates, flow.steady(gates, nothing, nothing)));
  subject.scenarios = likely_cuts(subject.tree, meter);
  return subject;
}

}  // namespace

Subject subject_of(const Model& model, const Schedule& schedule, const WorkMeter& meter) {
  if (is_table(model, schedule)) return over_a_hyperperiod(model, schedule, meter);
  return is_direct(model, schedule) ? direct(model, schedule, meter) : routed(model, schedule, meter);
}

}  // namespace analyses::schedule

using namespace analyses::schedule;

SimulateResult simulate(const Model& model, const Schedule& schedule, const SimulateOptions& options,
                        const Executor& executor) {
  if (options.per_hour) return simulate_per_hour(model, schedule, options, executor);
  const auto expose = [&](const WorkMeter& meter, std::optional<Probability>& analytic) {
    validate_for(model, schedule);
    require_schedule_inputs(model);
    const ScheduleCheck checked = check_schedule(model, schedule, meter);
    require_sound(checked);
    if (!checked.bounds) analytic = checked.figures.value().failure_probability;
    return subject_of(model, schedule, meter);
  };
  return run_on(expose, ignored_in_an_iteration(model, schedule), options, executor);
}

}  // namespace ninefold
