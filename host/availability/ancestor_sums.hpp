#pragma once

#include <array>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "host/model/graph.hpp"

namespace ninefold::modes {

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

  Weights of(int task);

 private:
  /// The exclusive or of a random 128-bit number for each member.
  using Fingerprint = std::array<std::uint64_t, 2>;
  struct Hash {
    std::size_t operator()(const Fingerprint& key) const { return key[0]; }
  };

  const Model& model_;
  const Graph& graph_;
  const std::vector<Weights>& weights_;
  std::vector<int> position_;
  std::vector<Fingerprint> marks_;
  /// By task: the last walk that met it.
  std::vector<int> met_by_;
  int walks_ = 0;
  std::unordered_map<Fingerprint, Weights, Hash> known_;
};

}  // namespace ninefold::modes
