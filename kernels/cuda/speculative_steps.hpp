#pragma once

#include "kernels/common/numeric.hpp"
#include "kernels/cuda/team.hpp"

namespace ninefold::kernels::cuda {

/// Most trials are rejected, so a team can run the next few at once. Each of its
/// threads has a copy of the chain and tries one; then all repeat the first that was accepted, and
/// go on from there. The chain is the very one that a single thread would run.
template <class Team>
struct SpeculativeSteps {
  Team& team;

  template <class Trial>
  NINEFOLD_HD void trials(std::int64_t first, std::int64_t last, const Trial& trial) const {
    while (first < last) {
      const std::int64_t end = smaller(first + team.size(), last);
      std::int64_t chosen = first + team.rank();
      // One call site for both passes keeps the kernel's code, and its registers, small.
      for (bool keep = false;; keep = true) {
        const bool accepted = chosen < end && trial(chosen, keep);
        if (keep) break;
        chosen = team.reduce(accepted ? chosen : end, Least{});
      }
      first = smaller(chosen + 1, end);
    }
  }

  /// The host looks for a stop, between launches.
  [[nodiscard]] NINEFOLD_HD static bool proceed(double /*work*/) { return true; }
};

}  // namespace ninefold::kernels::cuda
