#pragma once

#include <filesystem>
#include <functional>

#include "ninefold/model.hpp"

// A user's own architecture: which task runs where, and in which lane. See docs/safety.md.
namespace ninefold {

struct PlacedReplica {
  std::size_t task = 0;
  std::size_t processor = 0;
  /// If empty, it listens to all replicas of its predecessors. Otherwise it listens to those of its own lane,
  /// or where there are none, to those without a lane.
  std::string lane{};
  int line = 0;
};

struct Placement {
  std::vector<PlacedReplica> replicas{};
  /// The file that it came from, for messages.
  std::string source{};
};

/// Reads a table with the columns `task`, `processor` and perhaps `lane`. Throws InputError.
Placement read_placement(const std::filesystem::path& path, const Model& model,
                         const std::function<void(const std::string&)>& on_warning = {});

}  // namespace ninefold
