#pragma once

#include <map>

#include "host/analyses/schedule/check_parts.hpp"

namespace ninefold::analyses::schedule {

/// How the data of one edge of a direct schedule gets from the replicas of its source to those of its target.
/// Replicas are numbered as `ScheduleParts::replicas` has them, and a set of them is a mask.
class Copies {
 public:
  Copies(const ScheduleParts& parts, std::size_t edge);

  /// Whether every pair has one copy, which fails on its own.
  [[nodiscard]] bool all_to_all() const { return all_to_all_; }
  /// Whether two transfers have a transmission in common, so that they do not fail independently.
  [[nodiscard]] bool shared() const { return shared_; }
  /// Whether `missing` can be had.
  [[nodiscard]] bool tractable() const;

  /// Unless shared: by target and source, the hazard of losing all that goes between them.
  std::vector<std::vector<double>> hazards;

  /// By the set of targets that get no copy: its chance, if the sources in `lost` yield nothing.
  const std::vector<double>& missing(unsigned lost);

 private:
  struct Source {
    unsigned local_target = 0;
    /// By transfer.
    std::vector<unsigned> targets{};
    /// By transmission: its hazard, and the transfers that need it.
    std::map<std::size_t, std::pair<double, std::vector<std::size_t>>> transmissions{};
  };

  /// By the set of targets that a good source reaches.
  [[nodiscard]] std::vector<double> reach(const Source& source) const;

  const WorkMeter* meter_;
  std::vector<Source> sources_;
  bool all_to_all_ = true;
  bool shared_ = false;
  std::map<unsigned, std::vector<double>> missing_;
};

/// The distribution of the union of two independent sets, from theirs.
std::vector<double> unite(const std::vector<double>& a, const std::vector<double>& b, const WorkMeter& meter);

}  // namespace ninefold::analyses::schedule
