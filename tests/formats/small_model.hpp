#pragma once

#include "tests/support/helpers.hpp"

namespace ninefold::testing {

inline const std::string small_yaml = R"(format: 1
time_unit: ms
processors:
  - {name: A, failure_rate: 1e-6}
  - {name: B, failure_rate: 100 FIT, speed: 2}
links:
  - {name: can, connects: [A, B], failure_rate: 1e-5, bandwidth: 4}
tasks:
  - {name: Bremse-ä, wcet: 500 µs}
  - name: y
    wcet: {A: 3}
edges:
  - {from: Bremse-ä, to: y, data: 8}
)";

}  // namespace ninefold::testing
