#pragma once

#include "tests/support/helpers.hpp"

namespace ninefold::testing {

inline const std::string two_tasks = "ninefold schedule examples/two-tasks.yaml ";

}  // namespace ninefold::testing
