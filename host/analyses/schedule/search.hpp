#pragma once

#include <cstdint>
#include <vector>

#include "host/analyses/schedule/lower_bound.hpp"
#include "host/analyses/schedule/pool.hpp"

namespace ninefold::analyses::schedule {

struct SearchSettings {
  double effort = 1;
  std::uint64_t seed = 1;
};

/// By goal: the shortest design that meets it, or the closest; null if a stop has left none. `starts` are
/// BSH's. What it proves on the way goes into `bound`, and holds for routed schedules only.
std::vector<DesignPtr> search_goals(const Study& study, const SearchSettings& settings,
                                    const std::vector<double>& goals, const std::vector<DesignPtr>& starts,
                                    LowerBound& bound);

/// Adds constructions to a pool that holds BSH's designs, and improves it for one deadline.
/// `goals` span the range that the platform can reach; `required` is the
/// goal that must also be met, or infinity.
void search_deadline(const Study& study, const SearchSettings& settings, const std::vector<double>& goals,
                     double required, double deadline, Pool& pool, LowerBound& bound);

}  // namespace ninefold::analyses::schedule
