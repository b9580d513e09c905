#pragma once

#include <string>

#include "host/model/quantity_text.hpp"
#include "ninefold/schedule.hpp"

// How single points and failures per hour are put into words, wherever they are shown.
namespace ninefold::analyses {

/// Such as "A, B and bus". A long list is cut, and says so.
std::string names_text(const Model& model, const std::vector<PlatformPart>& parts,
                       std::string_view last_joint = " and ", std::size_t most = 12);

/// Pairs of title and value, for a terminal or the head of a report.
std::vector<std::pair<std::string, std::string>> fault_lines(const Model& model, const FaultFigures& figures,
                                                             bool all_names = false);

// Warnings, without a capital or a full stop. Each is empty if there is no cause for it.
std::string loose_bounds_warning(const FaultFigures& figures);
/// A safety-related hop of no time, on a link that has transient faults.
std::string untimed_hop_warning(const Model& model, const Schedule& schedule);
/// On a mission that is too short or too long for a figure per hour.
std::vector<std::string> mission_warnings(const Model& model, const FaultFigures& figures);

}  // namespace ninefold::analyses
