#include "kernels/rank_schemes.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ninefold::kernels::reference {
namespace {

struct Pair {
  double hazard;
  int ecu;
  int level;
  double failure;
};

/// All pairs of ECU and level that the scheme could use, the most reliable first.
std::vector<Pair> sorted_pairs(const SchemeBatch& batch, std::int64_t task, const Scheme& scheme) {
  std::vector<Pair> pairs;
  for (int level = 0; level < scheme_levels; ++level) {
    if (level != scheme.level(0) && level != scheme.level(scheme.size() - 1)) continue;
    for (int ecu = 0; ecu < batch.ecus; ++ecu) {
      const double hazard = batch.hazard[batch.cell(task, level, ecu)];
      if (!std::isinf(hazard)) pairs.push_back({hazard, ecu, level, -std::expm1(-hazard)});
    }
  }
  std::sort(pairs.begin(), pairs.end(), [](const Pair& a, const Pair& b) {
    return std::tie(a.hazard, a.ecu, a.level) < std::tie(b.hazard, b.ecu, b.level);
  });
  return pairs;
}

/// Algorithm 1 of the paper. `high`, if given, is placed before it starts.
Placement take_greedily(const std::vector<Pair>& pairs, const Scheme& scheme, const Pair* high,
                        double& failure) {
  std::vector<const Pair*> replicas(scheme.size(), nullptr);
  replicas[0] = high;
  for (const Pair& pair : pairs) {
    const auto shares_ecu = [&](const Pair* other) { return other != nullptr && other->ecu == pair.ecu; };
    if (std::any_of(replicas.begin(), replicas.end(), shares_ecu)) continue;
    for (int i = 0; i < scheme.size(); ++i) {
      if (replicas[i] != nullptr || scheme.level(i) != pair.level) continue;
      replicas[i] = &pair;
      break;
    }
  }
  Placement placement{.possible = true};
  failure = 1;
  for (int i = 0; i < scheme.size(); ++i) {
    if (replicas[i] == nullptr) return {};
    placement.ecu[i] = static_cast<std::uint8_t>(replicas[i]->ecu);
    failure *= replicas[i]->failure;
  }
  return placement;
}

/// Within one level the greedy choice is best, so only the first replica's ECU is in question.
RankedScheme rank(const SchemeBatch& batch, std::int64_t task, const Scheme& scheme) {
  if (scheme.size() == 0) return {};
  const std::vector<Pair> pairs = sorted_pairs(batch, task, scheme);
  double failure = 1;
  RankedScheme ranked{take_greedily(pairs, scheme, nullptr, failure), {}};
  double least = infinity;
  int tried = 0;
  for (const Pair& first : pairs) {
    if (first.level != scheme.level(0) || ++tried > scheme.size()) continue;
    const Placement placement = take_greedily(pairs, scheme, &first, failure);
    if (!placement.possible || !(failure < least * clearly_lower)) continue;
    ranked.exact = placement;
    least = failure;
  }
  return ranked;
}

}  // namespace

std::vector<RankedScheme> rank_schemes(const Context& /*context*/, const SchemeBatch& batch) {
  std::vector<RankedScheme> ranked;
  for (std::int64_t task = 0; task < batch.tasks; ++task) {
    for (int slot = 0; slot < scheme_slots; ++slot)
      ranked.push_back(rank(batch, task, scheme_of(batch.level[task], slot)));
  }
  return ranked;
}

}  // namespace ninefold::kernels::reference
