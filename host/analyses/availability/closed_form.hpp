#pragma once

#include "host/analyses/availability/inputs.hpp"
#include "ninefold/availability.hpp"

namespace ninefold::analyses::availability {

/// The chance that one job overruns; for a voted task, that no majority of its replicas is good.
double overrun_chance(const Task& task);

/// Fills in the outputs and the mode switch probability, from the result's policy and the LO table.
void compute_figures(const ModeJobs& jobs, const std::vector<Window>& lo, AvailabilityResult& result);

}  // namespace ninefold::analyses::availability
