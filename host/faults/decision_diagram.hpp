#pragma once

#include "host/faults/reduced_tree.hpp"

namespace ninefold::faults {

/// The losing terms of a reduced tree as an ordered binary decision diagram, which gives their exact chance.
/// The usual libraries keep one global table, and scenarios are worked on by many threads.
class DecisionDiagram {
 public:
  struct Node {
    int event;
    int if_not;
    int if_so;
  };

  /// Throws OverBudget, also if it takes more than `most_operations`.
  DecisionDiagram(const ReducedTree& tree, std::size_t most_operations, Budget& budget);

  /// From the hazard of each event.
  [[nodiscard]] double chance(const std::vector<double>& hazards) const;

 private:
  /// 0 is false and 1 is true. Each comes after those that it leads to.
  std::vector<Node> nodes_;
  int root_ = 0;
};

}  // namespace ninefold::faults
