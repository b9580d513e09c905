#pragma once

#include <array>
#include <bitset>
#include <span>
#include <vector>

#include "host/core/limits.hpp"
#include "host/core/stopping.hpp"
#include "kernels/rank_schemes.hpp"
#include "ninefold/model.hpp"

namespace ninefold::analyses::asil {

/// Which ECUs may hold replicas of one task: those that differ, and that no common cause takes both of.
class Separation {
 public:
  /// A replica's rate × WCET by ECU; infinite where it cannot run.
  using Hazards = std::vector<double>;

  explicit Separation(const Model& model);

  [[nodiscard]] bool keeps_apart(const std::array<std::uint8_t, 4>& ecus, int count) const;

  // Both take the replicas by falling level.
  /// The ECUs on which they are least likely to fail together.
  [[nodiscard]] kernels::Placement best(std::span<const Hazards> replicas, const WorkMeter& meter) const;
  /// RCS: pairs of ECU and replica by rising hazard, then by ECU, then by level, as long as they keep apart.
  [[nodiscard]] kernels::Placement greedy(std::span<const Hazards> replicas, const WorkMeter& meter) const;

 private:
  using Ecus = std::bitset<limits::processors>;
  class Search;

  /// By ECU: itself, and those that it shares a cause with.
  std::vector<Ecus> tied_;
  /// By ECU: the first that has the same ties. Of such twins, a replica needs only its best.
  std::vector<std::size_t> twin_;
};

}  // namespace ninefold::analyses::asil
