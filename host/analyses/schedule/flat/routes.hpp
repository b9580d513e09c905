#pragma once

#include <span>

#include "host/core/stopping.hpp"
#include "kernels/design_problem.hpp"
#include "ninefold/model.hpp"

namespace ninefold::analyses::schedule::flat {

/// Appends the routes of one kind of edge, for each pair of processors and the quickest first. `weights` is
/// each link's time per unit, or infinity. A pair has a few quick routes, and as many more as it takes for
/// one to survive each required scenario that leaves the two connected.
void add_routes(const Model& model, std::span<const double> weights, kernels::DesignProblem& problem,
                const WorkMeter& meter);

}  // namespace ninefold::analyses::schedule::flat
