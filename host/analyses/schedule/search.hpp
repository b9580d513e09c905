#pragma once

#include <cstdint>
#include <vector>

#include "host/analyses/schedule/design.hpp"
#include "kernels/search.hpp"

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

struct SearchSettings {
  double effort = 1;
  std::uint64_t seed = 1;
};

/// By goal: the shortest design that meets it, or the closest; null if a stop has left none.
std::vector<DesignPtr> best_designs(const Study& study, ScheduleMethod method, const SearchSettings& settings,
                                    const std::vector<double>& goals);

/// Adds constructions to a pool that holds BSH's designs, and improves it for one deadline.
/// `goals` span the range that the platform can reach; `required` is the
/// goal that must also be met, or infinity.
void search_deadline(const Study& study, const SearchSettings& settings, const std::vector<double>& goals,
                     double required, double deadline, Pool& pool);

}  // namespace ninefold::analyses::schedule
