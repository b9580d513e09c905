#pragma once

#include "host/analyses/periodic/work.hpp"
#include "ninefold/periodic.hpp"

namespace ninefold::analyses::periodic {

/// Adds the latencies of the model's chains to a result that has its tasks' response times. `processors` is
/// by task, and so is `ranks`, in which lower is more urgent.
void add_chains(const Model& model, const std::vector<std::size_t>& processors,
                const std::vector<std::int64_t>& ranks, PeriodicResult& result, Work& work);

/// Names the first chain that misses its max_latency, and its largest part. Empty if none does.
std::string why_slow(const Model& model, const PeriodicResult& result);

}  // namespace ninefold::analyses::periodic
