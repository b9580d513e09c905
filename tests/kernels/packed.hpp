#pragma once

#include "host/analyses/schedule/design.hpp"

namespace ninefold::testing {

inline analyses::schedule::Packed packed_for(const Model& model, int max_replicas) {
  return analyses::schedule::pack(model, Graph(model), max_replicas, analyses::schedule::Preference::speed);
}

}  // namespace ninefold::testing
