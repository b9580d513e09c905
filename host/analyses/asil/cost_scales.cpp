#include "host/analyses/asil/cost_scales.hpp"

#include <algorithm>
#include <cmath>

namespace ninefold::analyses::asil {
namespace {

/// A cost of this many units has 12 digits.
constexpr double enough_units = 0x1p40;

struct Rescaled {
  Candidates candidates;
  double scale;
};

Rescaled capped_at(Candidates candidates, double cap) {
  double total = 0;
  for (const std::vector<Build>& builds : candidates) {
    double dearest = 0;
    for (const Build& build : builds) dearest = std::max(dearest, std::min(build.price, cap));
    total += dearest;
  }
  const double scale = binary_scale(total);
  for (std::vector<Build>& builds : candidates) {
    for (Build& build : builds) build.cost = std::llround(std::min(build.price, cap) * scale);
  }
  return {std::move(candidates), scale};
}

PricedFront in_money(const Front& front, double scale) {
  PricedFront priced_front{{}, static_cast<double>(front.gap) / scale};
  priced_front.points.reserve(front.sums.size());
  for (const Sum& sum : front.sums)
    priced_front.points.push_back({static_cast<double>(sum.cost) / scale, sum.hazard});
  return priced_front;
}

/// No allocation that costs anything costs less.
double least_positive_price(const Candidates& candidates) {
  double least_one = kernels::infinity;
  double least_sum = 0;
  for (const std::vector<Build>& builds : candidates) {
    double least = kernels::infinity;
    for (const Build& build : builds) {
      least = std::min(least, build.price);
      if (build.price > 0) least_one = std::min(least_one, build.price);
    }
    least_sum += least;
  }
  return std::max(least_one, least_sum);
}

}  // namespace

PricedOptimum cheapest_at_any_scale(const kernels::Context& context, const Catalogue& catalogue,
                                    double hazard_budget, std::size_t longest) {
  PricedOptimum best{cheapest_within(context, catalogue.exact(), hazard_budget, longest)};
  best.least_price = catalogue.money(best.bound);
  if (catalogue.costs_are_exact()) return best;
  double scale = catalogue.cost_scale();
  for (double price = total_price(best.allocation); price > 0 && price * scale < enough_units;) {
    const Rescaled finer = capped_at(catalogue.exact(), 2 * price);
    Optimum found = cheapest_within(context, finer.candidates, hazard_budget, longest);
    best.refined = true;
    best.least_price = total_cost(found.allocation) <= found.bound
                           ? total_price(found.allocation)
                           : static_cast<double>(found.bound) / finer.scale;
    if (total_price(found.allocation) <= price) best.allocation = std::move(found.allocation);
    price = total_price(best.allocation);
    best.least_price = std::min(best.least_price, price);
    if (finer.scale <= scale) break;
    scale = finer.scale;
  }
  for (std::size_t task = 0; best.refined && task < best.allocation.size(); ++task) {
    for (const Build& build : catalogue.exact()[task]) {
      if (build.slot == best.allocation[task].slot) best.allocation[task].cost = build.cost;
    }
  }
  return best;
}

PricedFront front_at_any_scale(const kernels::Context& context, const Catalogue& catalogue,
                               std::size_t longest) {
  double scale = catalogue.cost_scale();
  PricedFront front = in_money(whole_front(context, catalogue.exact(), longest), scale);
  if (catalogue.costs_are_exact()) return front;
  for (const double least = least_positive_price(catalogue.exact()); least * scale < enough_units;) {
    const double blurred_below = enough_units / scale;
    const Rescaled finer = capped_at(catalogue.exact(), 2 * blurred_below);
    if (finer.scale <= scale) break;
    scale = finer.scale;
    PricedFront cheap = in_money(whole_front(context, finer.candidates, longest), scale);
    std::erase_if(cheap.points, [&](const PricedFront::Point& point) { return point.price > blurred_below; });
    if (cheap.points.empty()) break;
    const PricedFront::Point last = cheap.points.back();
    for (const PricedFront::Point& point : front.points) {
      if (point.hazard < last.hazard * kernels::clearly_lower)
        cheap.points.push_back({std::max(point.price, last.price), point.hazard});
    }
    cheap.gap = std::max(cheap.gap, front.gap);
    front = std::move(cheap);
  }
  return front;
}

}  // namespace ninefold::analyses::asil
