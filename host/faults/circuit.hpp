#pragma once

#include "host/core/stopping.hpp"
#include "kernels/fault_tree.hpp"
#include "ninefold/schedule.hpp"

namespace ninefold::faults {

/// A valid schedule as a fault tree of AND and OR gates, whose last node is the loss of a safety-related
/// task. Its first units are the parts that such tasks depend on. The others, if any, are transient faults.
struct Circuit {
  /// One input of one replica.
  struct Input {
    std::size_t edge;
    /// Nodes: the replica's processor is dead, and no copy of the data arrives.
    int host;
    int missing;
  };

  /// By unit, in the model's order: processors, links, and common causes.
  std::vector<PlatformPart> parts{};
  /// By part: for how long it runs or carries safety-related work in a cycle.
  std::vector<double> busy{};
  kernels::FaultTree tree{.inputs_begin = {0}};
  /// By unit: the part that a transient fault strikes, and -1 for the parts themselves.
  std::vector<int> owner{};

  /// By task: the node of its loss, or -1 if it is not safety-related.
  std::vector<int> task_lost{};
  std::vector<Input> inputs{};
  /// The inputs of the last node. The second kind can be left out, since a successor is then lost too. So can
  /// some of the first, but they stand where copies meet, and knowing them keeps the later nodes simple.
  std::vector<int> losses{};
  std::vector<int> implied_losses{};
  /// Of a safety-related task; 0 if there is none.
  int fewest_replicas = 0;
  /// For a graph with cycles: `task_lost` as far as no loss has gone round one.
  std::vector<int> task_lost_at_once{};
  /// The time that the schedule repeats after, and how many such cycles in a row may be lost.
  std::optional<Time> cycle{};
  int lost_cycles = 0;

  [[nodiscard]] int part_count() const { return static_cast<int>(parts.size()); }
};

/// Only the permanent faults.
Circuit permanent_circuit(const Model& model, const Schedule& schedule, const WorkMeter& meter);
/// The same parts, and a unit for each execution and transmission that can fail. Each needs its failure rate.
Circuit full_circuit(const Model& model, const Schedule& schedule, const WorkMeter& meter);

}  // namespace ninefold::faults
