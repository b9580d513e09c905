#pragma once

#include <vector>

#include "ninefold/model.hpp"

namespace ninefold::output {

/// A task graph in layers, each task after its predecessors.
struct GraphLayout {
  /// The tasks come first. Any further node is a bend of an edge that passes a layer.
  struct Node {
    int layer = 0;
    /// Within its layer, from 0 to 1.
    double place = 0;
  };

  std::vector<Node> nodes;
  /// By edge: its nodes, by rising layer. That of an edge which closes a cycle starts at its target.
  std::vector<std::vector<int>> paths;
  int layers = 0;
  /// In tasks, of which a bend counts as a third.
  double widest = 0;
};

GraphLayout lay_out_graph(const Model& model, bool with_bends);

}  // namespace ninefold::output
