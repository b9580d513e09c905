#pragma once

#include "host/analyses/schedule/flat/bound.hpp"
#include "host/analyses/schedule/flat/candidate.hpp"

namespace ninefold::analyses::schedule::flat {

/// A proof that the deadlines or the period cannot be kept.
std::optional<Shortfall> obstacle_in_times(const Packing& packing, const TimeBound& bound,
                                           const ScheduleResult& asked);

/// Fills in a result from the best design for it, once that has passed the checker: or else what it misses,
/// and what would help.
void judge(const Packing& packing, const TimeBound& bound, const Candidate& best, ScheduleResult& result);

}  // namespace ninefold::analyses::schedule::flat
