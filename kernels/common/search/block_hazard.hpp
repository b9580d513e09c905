#pragma once

#include "kernels/common/bits.hpp"
#include "kernels/common/numeric.hpp"

namespace ninefold::kernels::searching {

/// The hazard of a task whose replicas, in the `used` slots, have these hazards.
NINEFOLD_APART inline double block_hazard(const double* hazards, std::uint32_t used) {
  double failure = 1;
  double least = infinity;
  for (const int slot : SetBits{used}) {
    failure *= failure_of(larger(hazards[slot], 0.0));
    least = smaller(least, hazards[slot]);
  }
  // Where the probability has rounded to 1, the best replica alone still bounds the hazard.
  return count_bits(used) == 1 ? least : smaller(least, hazard_of(failure));
}

/// The same within 1e-4 relative, and at realistic rates without an exponential.
NINEFOLD_HOT inline double rough_block_hazard(const double* hazards, std::uint32_t used) {
  if ((used & (used - 1)) == 0) return hazards[lowest_bit(used)];
  double above = 1;
  double below = 1;
  for (const int slot : SetBits{used}) {
    // Padé's approximant of 1 - e^-h.
    const double hazard = larger(hazards[slot], 0.0);
    above *= hazard;
    below *= 1 + hazard * (0.5 + hazard * (1.0 / 12));
  }
  const double failure = above / below;
  if (!(below < 1.25)) return block_hazard(hazards, used);
  return failure * (1 + failure * (0.5 + failure * (1.0 / 3)));
}

}  // namespace ninefold::kernels::searching
