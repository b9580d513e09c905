#pragma once

#include <vector>

#include "ninefold/executor.hpp"

namespace ninefold {

/// Runs every kernel on a small fixed model, and gives the figures of the results in a fixed order.
std::vector<double> self_test(const Executor& executor);

}  // namespace ninefold
