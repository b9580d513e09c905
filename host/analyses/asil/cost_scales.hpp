#pragma once

#include "host/analyses/asil/knapsack.hpp"

// The knapsack counts costs in whole units, sized for the dearest allocation. Where costs span many orders
// of magnitude, such units blur the cheap ones. That end is then solved again in finer units, with the
// costs that are out of its reach cut down to a cap.
namespace ninefold::analyses::asil {

struct PricedOptimum : Optimum {
  /// `bound`, in money.
  double least_price = 0;
  /// Whether it took finer units than the catalogue's, in which `bound` and the builds' costs still are.
  bool refined = false;
};

/// `cheapest_within`, over the catalogue's exact builds.
PricedOptimum cheapest_at_any_scale(const kernels::Context& context, const Catalogue& catalogue,
                                    double hazard_budget, std::size_t longest);

struct PricedFront {
  struct Point {
    double price;
    double hazard;
  };
  /// By rising price.
  std::vector<Point> points;
  double gap = 0;
};

/// `whole_front`, likewise.
PricedFront front_at_any_scale(const kernels::Context& context, const Catalogue& catalogue,
                               std::size_t longest);

}  // namespace ninefold::analyses::asil
