#pragma once

#include "host/faults/cut_sets.hpp"
#include "host/faults/scenario_tree.hpp"
#include "ninefold/fault_figures.hpp"

namespace ninefold::faults {

/// All but the figures per hour. It advances the search as far as they need.
FaultFigures tolerance_figures(const Model& model, const Circuit& circuit, CutSetSearch& search);

/// `tree` is for the circuit's `lost_cycles`.
HourlyFailure hourly_figures(const kernels::Context& context, const Exposure& exposure,
                             const ScenarioTree& tree);

/// Both, for a valid schedule. After a stop, it may lack the figures per hour, or throw Abandoned.
FaultFigures fault_figures(const kernels::Context& context, const Model& model, const Schedule& schedule);

}  // namespace ninefold::faults
