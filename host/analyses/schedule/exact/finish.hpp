#pragma once

#include "host/analyses/schedule/exact/choices.hpp"
#include "host/analyses/schedule/lower_bound.hpp"
#include "host/analyses/schedule/pool.hpp"

namespace ninefold::analyses::schedule::exact {

/// Branch and bound over replicas, routers, routes and orders, from the pool's design for each goal. Shorter
/// designs go into the pool, and what is proven into `bound`. It ends after so much `work` for each goal, or
/// on a stop.
void find_shortest(const Choices& choices, const std::vector<double>& goals, double work, std::uint64_t seed,
                   Pool& pool, LowerBound& bound);

/// Likewise for the least failure probability. Each aim is a goal and a deadline.
void find_safest(const Choices& choices, const std::vector<std::pair<double, double>>& aims, double work,
                 Pool& pool);

}  // namespace ninefold::analyses::schedule::exact
