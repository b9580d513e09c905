#pragma once

#include "tests/support/helpers.hpp"

namespace ninefold::testing {

class BothMethods : public ::testing::TestWithParam<ScheduleMethod> {
 protected:
  static ScheduleResult run(const std::string& text, double goal, int max_replicas = 4) {
    return schedule(
        parse_model(text),
        {.max_failure_rate = goal, .max_replicas = max_replicas, .method = GetParam(), .effort = 0.2});
  }
};

inline const std::string two_processors =
    "time_unit: ms\nprocessors: [{name: A, failure_rate: 1e-5}, {name: B, failure_rate: 1e-5}]\n";

}  // namespace ninefold::testing
