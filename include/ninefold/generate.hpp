#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ninefold/model.hpp"

namespace ninefold {

/// The analysis that a generated model is for.
enum class ModelKind { schedule, asil, fpga, availability, periodic };

/// `random` draws each task's predecessors from the twenty before it. `p_method` draws each possible
/// edge with one probability.
enum class GraphShape { random, layered, fork_join, p_method };

/// The platforms of Girault and Kalla (2009), by their number of processors.
enum class Preset { bsh_4, bsh_6, bsh_10 };

/// Values are drawn evenly from `least` to `most`, and are whole numbers if both are.
struct Span {
  double least = 0;
  double most = 0;
};

/// What is absent takes its value from the paper behind the analysis; docs/commands.md lists them.
/// An option that does not apply to the kind is refused.
struct GenerateOptions {
  ModelKind kind = ModelKind::schedule;
  std::uint64_t seed = 1;
  std::optional<int> tasks{};
  std::optional<int> processors{};
  std::optional<Preset> preset{};
  std::optional<GraphShape> shape{};
  /// For `p_method`.
  std::optional<double> edge_probability{};
  std::optional<Span> wcet{};
  /// The mean time of an edge over that of a task.
  std::optional<double> communication_ratio{};
  std::optional<Topology> topology{};
  std::optional<Rate> processor_failure_rate{};
  std::optional<Rate> link_failure_rate{};
  std::optional<Span> clbs{};
  /// Of all processors together.
  std::optional<double> utilization{};
};

/// The same options give the same model on every machine. Throws InputError.
Model generate(const GenerateOptions& options);

}  // namespace ninefold
