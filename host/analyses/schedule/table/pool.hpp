#pragma once

#include "host/analyses/schedule/table/anneal.hpp"

namespace ninefold::analyses::schedule::table {

/// What a chain has found, with what the checkers say of it.
struct Candidate {
  Found found;
  /// The first rule that it breaks, if any. Otherwise it has the following.
  std::optional<std::string> fault{};
  ScheduleCheck checked{};
  /// A proven upper bound on the request's figure; 0 if there is none.
  double risk = 0;
};

Candidate verify(const Problem& problem, Found found, double deadline);

/// Among these, which must not be empty: one without a fault, then one that meets the goal or comes closest,
/// then the `safest` or the one with the most slack.
const Candidate& best_of(const std::vector<Candidate>& candidates, double goal, bool safest);

}  // namespace ninefold::analyses::schedule::table
