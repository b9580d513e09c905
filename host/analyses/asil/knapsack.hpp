#pragma once

#include "host/analyses/asil/catalogue.hpp"

// Choosing a build for each task is a multiple-choice knapsack. Both functions merge lists of
// undominated (cost, hazard) sums, task by task. A list that grows past `longest` is thinned to the
// most reliable sum in each band of costs, and the widths of the bands add up to the gap.
namespace ninefold::analyses::asil {

struct Sum {
  std::int64_t cost = 0;
  double hazard = 0;
};

struct Front {
  /// By rising cost.
  std::vector<Sum> sums;
  std::int64_t gap = 0;
};

Front whole_front(const kernels::Context& context, const Candidates& candidates, std::size_t longest);

struct Optimum {
  Allocation allocation;
  /// No allocation within the budget costs less.
  std::int64_t bound = 0;
};

/// The cheapest allocation within the budget, and of those the most reliable. One must exist.
Optimum cheapest_within(const kernels::Context& context, const Candidates& candidates, double hazard_budget,
                        std::size_t longest);

}  // namespace ninefold::analyses::asil
