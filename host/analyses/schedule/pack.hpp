#pragma once

#include <optional>
#include <vector>

#include "host/analyses/schedule/routes.hpp"
#include "host/model/graph.hpp"
#include "kernels/bsh.hpp"

namespace ninefold::analyses::schedule {

/// A model as the scheduling kernels take it.
struct Packed {
  kernels::ScheduleProblem problem;
  std::vector<kernels::TaskOutlook> outlook;
  /// A task that could be put on no processor with a path to its neighbours. If there is one, the
  /// problem cannot be run.
  std::optional<int> stranded;
};

/// A task's time on each processor, laid out as in the problem, before any confinement to islands.
std::vector<double> wcet_table(const Model& model, int stride, const WorkMeter& meter);

Packed pack(const Model& model, const Graph& graph, int max_replicas, Preference preference,
            const WorkMeter& meter = {});

}  // namespace ninefold::analyses::schedule
