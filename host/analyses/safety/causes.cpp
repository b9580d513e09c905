#include "host/analyses/safety/causes.hpp"

#include <algorithm>
#include <bit>

#include "host/model/graph.hpp"
#include "host/model/transmissions.hpp"
#include "kernels/common/sample/bit_gate.hpp"

namespace ninefold::analyses::safety {
namespace {

/// By node, with a bit for each of up to 64 parts: whether it fails when that part alone does.
std::vector<std::uint64_t> failed_nodes(const faults::Circuit& circuit,
                                        std::span<const SinglePointCause> causes) {
  const kernels::FaultTreeView tree = circuit.tree.view(kernels::InPlace{});
  std::vector<std::uint64_t> failed(tree.nodes());
  for (std::size_t i = 0; i < causes.size(); ++i)
    failed[std::lower_bound(circuit.parts.begin(), circuit.parts.end(), causes[i].part) -
           circuit.parts.begin()] = std::uint64_t{1} << i;
  for (int gate = 0; gate < tree.gates; ++gate)
    failed[tree.units + gate] = kernels::gate_word(tree, gate, [&](int node) { return failed[node]; });
  return failed;
}

/// Adds to `explained` the causes that lose a task by these nodes.
void blame_tasks(const Model& model, const Graph& graph, const std::vector<int>& task_lost,
                 const std::vector<std::uint64_t>& failed, std::span<SinglePointCause> causes,
                 std::uint64_t& explained) {
  const std::uint64_t before = explained;
  // It stays 0 for a task that comes later round a cycle.
  std::vector<std::uint64_t> lost(task_lost.size());
  for (const int task : graph.order) {
    if (task_lost[task] < 0) continue;
    std::uint64_t first_lost = failed[task_lost[task]] & ~before;
    for (const int edge : graph.in.of(task)) first_lost &= ~lost[model.edges[edge].from];
    lost[task] = failed[task_lost[task]];
    for (std::uint64_t rest = first_lost; rest != 0; rest &= rest - 1) {
      const int i = std::countr_zero(rest);
      if ((explained >> i & 1U) != 0) {
        ++causes[i].other_tasks;
      } else {
        causes[i].task = task;
      }
    }
    explained |= first_lost;
  }
}

void explain(const Model& model, const Graph& graph, const faults::Circuit& circuit,
             std::span<SinglePointCause> causes) {
  const std::vector<std::uint64_t> failed = failed_nodes(circuit, causes);
  std::uint64_t explained = 0;
  if (!circuit.task_lost_at_once.empty())
    blame_tasks(model, graph, circuit.task_lost_at_once, failed, causes, explained);
  blame_tasks(model, graph, circuit.task_lost, failed, causes, explained);
  for (const faults::Circuit::Input& input : circuit.inputs) {
    for (std::uint64_t rest = failed[input.missing] & ~failed[input.host]; rest != 0; rest &= rest - 1) {
      SinglePointCause& cause = causes[std::countr_zero(rest)];
      if (!cause.edge && cause.task == model.edges[input.edge].to) cause.edge = input.edge;
    }
  }
}

SinglePointRole role_of(const Model& model, const Schedule& schedule, const SinglePointCause& cause) {
  using enum SinglePointRole;
  if (cause.part.kind != PartKind::processor)
    return cause.part.kind == PartKind::link ? carrier : common_cause;
  if (!cause.edge) return host;
  for (const Router& each : schedule.routers) {
    if (each.edge == cause.edge && each.processor == cause.part.index) return router;
  }
  for (const Transfer& transfer : schedule.transfers) {
    for (std::size_t hop = 1; transfer.edge == cause.edge && hop < transfer.hops.size(); ++hop) {
      if (sender_of(model, transfer, hop) == cause.part.index) return relay;
    }
  }
  return sender;
}

}  // namespace

std::vector<SinglePointCause> causes_of(const Model& model, const Schedule& schedule,
                                        const faults::Circuit& circuit,
                                        const std::vector<PlatformPart>& single_points,
                                        const WorkMeter& meter) {
  const Graph graph(model);
  std::vector<SinglePointCause> causes;
  causes.reserve(single_points.size());
  for (const PlatformPart part : single_points) causes.push_back({part});
  for (std::size_t first = 0; first < causes.size(); first += 64) {
    meter.add(circuit.tree.inputs.size() + 8 * circuit.inputs.size());
    explain(model, graph, circuit,
            std::span(causes).subspan(first, std::min<std::size_t>(64, causes.size() - first)));
  }
  for (SinglePointCause& cause : causes) {
    meter.add(cause.part.kind == PartKind::processor ? schedule.routers.size() + schedule.transfers.size()
                                                     : 1);
    cause.role = role_of(model, schedule, cause);
  }
  return causes;
}

}  // namespace ninefold::analyses::safety
