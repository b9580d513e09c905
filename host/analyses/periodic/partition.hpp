#pragma once

#include "host/core/function_ref.hpp"
#include "ninefold/periodic.hpp"

namespace ninefold::analyses::periodic {

/// Binds each task of the model that has no processor, with the most slack that it finds. `judge` analyses
/// the model as it then stands, or gives an incomplete result after a stop, which ends the search.
Partition assign_processors(Model& model, FunctionRef<PeriodicResult(const Model&)> judge);

/// The least share that is left of any deadline or max_latency.
double slack_of(const Model& model, const PeriodicResult& result);

}  // namespace ninefold::analyses::periodic
