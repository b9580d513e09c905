#pragma once

#include <array>
#include <cstdint>

#include <vector>

#include "host/core/stopping.hpp"
#include "host/model/graph.hpp"

namespace ninefold::analyses::availability {

/// Sums two weights over a task and all its ancestors, each counted once.
///
/// A walk goes back through the topological order with a frontier of tasks still to visit. What
/// lies behind a frontier does not depend on how the walk got there, and in most graphs the walks
/// of different tasks soon reach the same one. So sums are remembered by frontier, which makes
/// chains, trees and graphs with local edges take linear time.
class AncestorSums {
 public:
  using Weights = std::array<double, 2>;

  /// `weights` is by task.
  AncestorSums(const Model& model, const Graph& graph, const std::vector<Weights>& weights);

  Weights of(int task, const WorkMeter& meter = {});

 private:
  /// The exclusive or of a random 128-bit number for each member.
  using Fingerprint = std::array<std::uint64_t, 2>;
  struct Known {
    Fingerprint frontier;
    Weights sum;
  };
  /// All that a walk needs of a task, together, since a large model does not fit the cache.
  struct Stop {
    Fingerprint mark;
    Weights weights;
    int first_input;
    /// The last walk that met it.
    int met_by;
  };

  /// Each position has a few slots near its own, and a new entry replaces an old one.
  Known& slot_of(int position, const Fingerprint& frontier) {
    return known_[position + frontier[0] % spread];
  }

  static constexpr std::size_t spread = 32;
  /// By task; all else is by position in the topological order.
  std::vector<int> position_;
  std::vector<Stop> stops_;
  std::vector<int> inputs_;
  int walks_ = 0;
  std::vector<Known> known_;
};

}  // namespace ninefold::analyses::availability
