#pragma once

#include "kernels/bsh.hpp"
#include "kernels/pareto_filter.hpp"
#include "kernels/search.hpp"

// The source of the cuda back end, run on host threads.
namespace ninefold::kernels::on_host {

BshKernel bsh;
SearchKernel search;
/// Only in a build that has Thrust.
ParetoFilterKernel pareto_filter;

}  // namespace ninefold::kernels::on_host
