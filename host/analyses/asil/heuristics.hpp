#pragma once

#include <optional>

#include "host/analyses/asil/catalogue.hpp"

// The methods of Xie et al. (2018). No task's candidates may be empty.
namespace ninefold::analyses::asil {

/// Each task's cheapest build, and of those the most reliable: MDC.
Allocation cheapest(const Candidates& candidates);
/// Each task's most reliable build, and of those the cheapest.
Allocation most_reliable(const Candidates& candidates);

/// MDCRG: in `order`, each task takes its cheapest build that leaves the later ones enough of the
/// budget for their most reliable. Absent if the budget is too small even so.
std::optional<Allocation> mdcrg(const Candidates& candidates, const std::vector<int>& order,
                                double hazard_budget);

}  // namespace ninefold::analyses::asil
