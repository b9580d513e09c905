#pragma once

#include "host/analyses/result_fields.hpp"
#include "ninefold/fault_figures.hpp"

namespace ninefold::analyses {

/// With `in_full`, the parts of the figure per hour are written even where they are null.
void fault_fields(Fields& row, FaultFigures& figures, bool in_full);
/// An empty list of single points would say that there are none, so unknown figures are left out.
void fault_fields(Fields& row, std::optional<FaultFigures>& figures);

/// For a sweep: single_points, tolerates, failure_per_hour and transients_only_per_hour. A figure without
/// permanent faults has a column of its own, so that no table or mean mixes the two.
void add_fault_figures(std::vector<double>& figures, const FaultFigures& faults);

}  // namespace ninefold::analyses
