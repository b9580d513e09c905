#pragma once

#include "kernels/common/numeric.hpp"
#include "kernels/rank_schemes.hpp"

namespace ninefold::kernels {

/// A level's four best ECUs by rising hazard, then by index. No scheme has more replicas, so no other
/// matters.
struct Shortlist {
  std::array<double, 4> hazard;
  std::array<int, 4> ecu;
};

/// The replicas of `list` on its best ECUs but `taken`, from place `first` of the scheme on.
NINEFOLD_HOT inline Placement fill(Placement placement, int first, int count, const Shortlist& list,
                                   int taken) {
  for (int i = 0, filled = 0; filled < count; ++i) {
    if (list.hazard[i] == infinity) return {};
    if (list.ecu[i] != taken) placement.ecu[first + filled++] = static_cast<std::uint8_t>(list.ecu[i]);
  }
  placement.possible = true;
  return placement;
}

/// With the high replica on the `choice`-th of its ECUs.
NINEFOLD_HOT inline Placement mixed(const Shortlist& high, int choice, const Shortlist& low, int low_count) {
  if (high.hazard[choice] == infinity) return {};
  return fill({{static_cast<std::uint8_t>(high.ecu[choice])}}, 1, low_count, low, high.ecu[choice]);
}

/// The place of an ECU among the first `count` of a list, or -1.
NINEFOLD_HOT inline int rank_in(const Shortlist& list, int count, int ecu) {
  for (int i = 0; i < count; ++i) {
    if (list.ecu[i] == ecu && list.hazard[i] != infinity) return i;
  }
  return -1;
}

NINEFOLD_HOT inline RankedScheme place_scheme(const Scheme& scheme, const Shortlist& high,
                                              const Shortlist& low) {
  if (scheme.size() == 0) return {};
  const int count = scheme.low_count;
  if (count == 0 || scheme.high_count == 0) {
    const Placement best = fill({}, 0, scheme.size(), count == 0 ? high : low, -1);
    return {best, best};
  }
  // The high replica either finds an ECU that the low ones do not want, or pushes one of them down.
  int greedy = -1;
  int exact = -1;
  double least = infinity;
  for (int choice = 0; choice <= count && high.hazard[choice] != infinity; ++choice) {
    const int rival = rank_in(low, count, high.ecu[choice]);
    if (greedy < 0 && (rival < 0 || high.hazard[choice] < low.hazard[rival])) greedy = choice;
    if (rival < 0 && choice == 0) {
      exact = 0;
      break;
    }
    if (rival >= 0 && low.hazard[count] == infinity) continue;
    double failure = failure_of(high.hazard[choice]);
    for (int i = 0; i < (rival < 0 ? count : count + 1); ++i)
      failure *= i == rival ? 1 : failure_of(low.hazard[i]);
    if (failure < least * clearly_lower) {
      least = failure;
      exact = choice;
    }
    if (rival < 0) break;
  }
  return {greedy < 0 ? Placement{} : mixed(high, greedy, low, count),
          exact < 0 ? Placement{} : mixed(high, exact, low, count)};
}

}  // namespace ninefold::kernels
