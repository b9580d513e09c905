#pragma once

#include <vector>

#include "host/analyses/schedule/design.hpp"

namespace ninefold::analyses::schedule {

/// Verified designs, for any goal to draw on.
class Pool {
 public:
  explicit Pool(const Study& study) : study_(study) {}

  /// Keeps only those that some goal or deadline could still choose.
  void add(const std::vector<DesignPtr>& designs);

  /// The shortest that meets the goal, and of those the least likely to fail; or else the closest.
  /// Null if the pool is empty.
  [[nodiscard]] DesignPtr for_goal(double goal) const;
  /// The least likely to fail of those that meet the goal and end by the deadline; or else `for_goal`.
  [[nodiscard]] DesignPtr for_deadline(double goal, double deadline) const;
  /// All that meet the goal, the least likely to fail first.
  [[nodiscard]] std::vector<DesignPtr> meeting(double goal) const;

 private:
  const Study& study_;
  std::vector<DesignPtr> designs_;
};

}  // namespace ninefold::analyses::schedule
