#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "ninefold/model.hpp"

namespace ninefold {

/// The edges of each task, in the model's order: those of task t are edges[begin[t] … begin[t + 1]).
struct Incidence {
  std::vector<int> begin;
  std::vector<int> edges;

  /// Groups by `Edge::from` or by `Edge::to`.
  Incidence(const Model& model, std::size_t Edge::*end);

  [[nodiscard]] std::span<const int> of(std::size_t task) const {
    return std::span(edges).subspan(begin[task], begin[task + 1] - begin[task]);
  }
};

/// The structure of a model's task graph.
struct Graph {
  Incidence in;
  Incidence out;
  /// All tasks, each after its predecessors; in a `cyclic` graph, only after those of edges that are not
  /// sampled.
  std::vector<int> order;
  bool cyclic = false;

  /// Throws InputError with the tasks of a cycle that has no sampled edge, if there is one.
  explicit Graph(const Model& model);

  /// For an analysis in which every edge is a precedence. Throws InputError with the tasks of a cycle.
  void require_acyclic(const Model& model) const;
  /// -1 if there is none.
  [[nodiscard]] int edge_between(const Model& model, std::size_t from, std::size_t to) const;
};

}  // namespace ninefold
