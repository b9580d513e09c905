#pragma once

#include <cstddef>
#include <optional>

#include "ninefold/model.hpp"
#include "ninefold/result.hpp"

namespace ninefold {

struct ModelInfo {
  std::size_t tasks = 0;
  std::size_t edges = 0;
  std::size_t processors = 0;
  std::size_t links = 0;
  /// Both take task weights as written, the mean where they differ by processor, and no edge
  /// times. Both are absent if a task has no weight.
  std::optional<Time> total_work{};
  std::optional<Time> critical_path{};
};

/// Validates and summarises a model.
ModelInfo info(const Model& model);

/// Whether the model has what one question needs.
struct Readiness {
  /// The command, perhaps with a flag.
  std::string command{};
  /// Phrases such as "a period". If there is none, the model is ready.
  std::vector<std::string> lacks{};
};

/// Throws InputError if the model is not valid.
std::vector<Readiness> readiness(const Model& model);

std::string render(const Model& model, const ModelInfo& result, OutputFormat format);

}  // namespace ninefold
