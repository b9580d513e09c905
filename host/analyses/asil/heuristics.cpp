#include "host/analyses/asil/heuristics.hpp"

#include <algorithm>
#include <tuple>

namespace ninefold::analyses::asil {
namespace {

bool cheaper(const Build& a, const Build& b) {
  if (clearly_differ(a.price, b.price)) return a.price < b.price;
  return std::tie(a.cost, a.hazard) < std::tie(b.cost, b.hazard);
}
bool safer(const Build& a, const Build& b) {
  return a.hazard != b.hazard ? a.hazard < b.hazard : cheaper(a, b);
}

Allocation best_of_each(const Candidates& candidates, bool (*better)(const Build&, const Build&)) {
  Allocation allocation;
  for (const std::vector<Build>& builds : candidates)
    allocation.push_back(*std::min_element(builds.begin(), builds.end(), better));
  return allocation;
}

}  // namespace

Allocation cheapest(const Candidates& candidates) { return best_of_each(candidates, cheaper); }

Allocation most_reliable(const Candidates& candidates) { return best_of_each(candidates, safer); }

std::optional<Allocation> mdcrg(const Candidates& candidates, const std::vector<int>& order,
                                double hazard_budget) {
  Allocation allocation = most_reliable(candidates);
  // Equation 15 in hazards: a task may use its own least, and whatever is still spare.
  long double spare = static_cast<long double>(hazard_budget) - total_hazard(allocation);
  if (spare < 0) return std::nullopt;
  for (const int task : order) {
    const double least = allocation[task].hazard;
    for (const Build& build : candidates[task]) {
      if (build.hazard - least <= spare && cheaper(build, allocation[task])) allocation[task] = build;
    }
    spare -= allocation[task].hazard - least;
  }
  return allocation;
}

}  // namespace ninefold::analyses::asil
