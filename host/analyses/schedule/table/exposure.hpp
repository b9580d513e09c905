#pragma once

#include "host/analyses/schedule/table/wires.hpp"

namespace ninefold::analyses::schedule::table {

/// What faults do to a design, as far as the search needs to know. No result rests on it.
struct Exposure {
  /// Required scenarios that lose a task, replicas without data, and processors shared against `apart`.
  double breaches = 0;
  /// A rough value of the request's figure.
  double figure = 0;
};

/// `wires` is by edge.
Exposure exposure_of(const Problem& problem, const Design& design, const std::vector<const Wires*>& wires);

}  // namespace ninefold::analyses::schedule::table
