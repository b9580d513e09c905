#pragma once

#include "tests/support/helpers.hpp"

namespace ninefold::testing {

/// Scales all failure rates of a model.
inline Model scaled(Model model, double factor) {
  for (Processor& processor : model.processors)
    processor.failure_rate = processor.failure_rate.value().value() * factor;
  for (Link& link : model.links) link.failure_rate = link.failure_rate.value().value() * factor;
  return model;
}

inline Schedule duplicated(const Model& model, bool routing) {
  return schedule(
             model,
             {.max_failure_rate = 1e-4, .max_replicas = 2, .method = ScheduleMethod::bsh, .routing = routing})
      .schedule;
}

}  // namespace ninefold::testing
