#pragma once

#include <vector>

#include "host/core/stopping.hpp"
#include "kernels/schedule_problem.hpp"
#include "ninefold/model.hpp"

namespace ninefold::analyses::schedule {

/// What decides between routes, and between unconnected parts of the platform.
enum class Preference { speed, reliability };

/// The fixed routes of one kind of edge between all pairs of processors.
struct Routes {
  /// By source: its first row in `links`; one more entry ends the last.
  std::vector<std::int64_t> begin;
  /// Rows of `stride` hops, as in kernels::BasicScheduleProblem::route_links.
  std::vector<int> links;
  /// [source × processors + target]
  std::vector<kernels::RouteCost> costs;
  /// By processor: the lowest processor that it can reach.
  std::vector<int> island;
  int max_hops = 0;

  /// Per unit of an edge's amount, over the pairs of distinct processors that are connected.
  double mean_time = 0;
  double longest_time = 0;
  /// Both belong to the route of highest hazard.
  double worst_hazard = 0;
  double worst_time = 0;
};

/// `weights` holds each link's time per unit, or infinity where it may not be used. Routes are the
/// quickest, then the most reliable, or the other way round. Among equals, pairs are spread over
/// parallel links.
Routes find_routes(const Model& model, const std::vector<double>& weights, Preference preference, int stride,
                   const WorkMeter& meter);

}  // namespace ninefold::analyses::schedule
