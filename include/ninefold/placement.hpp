#pragma once

#include <functional>

#include "ninefold/schedule.hpp"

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

/// A direct schedule with just these replicas. Copies of one edge take different links and relays where they
/// can, and so do lanes. The times come from a list scheduler, and need not be the shortest. Throws
/// InputError.
Schedule lay_out(const Model& model, const Placement& placement);

}  // namespace ninefold
