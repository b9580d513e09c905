#pragma once

#include "kernels/anneal.hpp"
#include "kernels/bsh_many.hpp"
#include "kernels/evaluate_designs.hpp"
#include "kernels/evaluate_scenarios.hpp"
#include "kernels/pareto_filter.hpp"
#include "kernels/rank_schemes.hpp"
#include "kernels/sample.hpp"
#include "kernels/search.hpp"

// The source of the cuda back end, run on host threads.
namespace ninefold::kernels::on_host {

BshKernel bsh;
BshManyKernel bsh_many;
SearchKernel search;
AnnealKernel anneal;
SamplePlainKernel sample_plain;
SampleRareKernel sample_rare;
SamplePeriodsKernel sample_periods;
RankSchemesKernel rank_schemes;
EvaluateDesignsKernel evaluate_designs;
EvaluateScenariosKernel evaluate_scenarios;
/// Only in a build that has Thrust.
ParetoFilterKernel pareto_filter;

}  // namespace ninefold::kernels::on_host
