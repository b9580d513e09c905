#pragma once

#include "host/analyses/schedule/exact/choices.hpp"

namespace ninefold::analyses::schedule::exact {

/// Bounds on what the tasks that are not yet placed will need, under one budget of hazard.
class RemainingBounds {
 public:
  RemainingBounds(const Choices& choices, double budget);

  /// The order in which tasks are placed: each after its predecessors.
  [[nodiscard]] const std::vector<int>& order() const { return order_; }
  /// Those that the budget allows.
  [[nodiscard]] const std::vector<Subset>& subsets(int task) const { return subsets_[task]; }
  /// From the firing of an edge's router to the end.
  [[nodiscard]] double after(int edge, int router) const { return after_[edge * processors_ + router]; }
  /// Of the tasks after the first `placed`.
  [[nodiscard]] double least_hazard(int placed) const { return floors_[placed]; }
  [[nodiscard]] double least_work(int placed, double budget) const;

 private:
  void bound_paths(const Choices& choices);
  void bound_work();

  int processors_;
  std::vector<int> order_;
  std::vector<std::vector<Subset>> subsets_;
  std::vector<double> after_;
  std::vector<double> floors_;
  /// By the number placed: hazards that rise, each with the least work that it allows.
  std::vector<std::vector<std::pair<double, double>>> fronts_;
};

}  // namespace ninefold::analyses::schedule::exact
