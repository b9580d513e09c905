#include "host/faults/cycle_loss.hpp"

#include <algorithm>
#include <cmath>

namespace ninefold::faults {
namespace {

double in_series(double hazard, double chance) { return -std::expm1(-hazard) + std::exp(-hazard) * chance; }

}  // namespace

CycleLoss::CycleLoss(const Circuit& circuit, std::span<const int> dead, int order, Budget& budget)
    : tree_(reduce(circuit, dead, budget)), order_(order) {
  if (suits_diagram()) {
    const std::size_t operations = (20'000 + 20 * tree_.size) << 2 * (order - 2);
    try {
      diagram_.emplace(tree_, std::min<std::size_t>(operations, 2'000'000), budget);
      return;
    } catch (const OverBudget&) {
      diagram_.reset();
    }
  }
  sets_.emplace(tree_, order, budget);
}

/// Where copies meet in replicas, a diagram doubles with each task that runs beside the others.
bool CycleLoss::suits_diagram() const {
  return tree_.events <= 400 || std::all_of(tree_.terms.begin(), tree_.terms.end(),
                                            [](const ReducedTree::Term& term) { return term.loses; });
}

Interval CycleLoss::bounds() const {
  if (!sets_) {
    const double exact = lower_bound(ReducedTree::all_parts, 1);
    return {exact, exact};
  }
  const double series = tree_.hazards().front();
  return {in_series(series, sets_->bounds().low), in_series(series, sets_->bounds().high)};
}

bool CycleLoss::can_improve() const {
  return sets_ && order_ < TransientSets::most_order && (sets_->truncated() || suits_diagram());
}

double CycleLoss::lower_bound(int part, double factor) const {
  const std::vector<double> hazards = tree_.hazards(part, factor);
  return in_series(hazards.front(), sets_ ? sets_->lower_bound(hazards) : diagram_.value().chance(hazards));
}

}  // namespace ninefold::faults
