#pragma once

#include "host/sweeps/plan.hpp"

namespace ninefold::sweeps {

/// `sweep` for a plan in hand.
SweepResult compute(const Plan& plan, const std::filesystem::path& store, const SweepOptions& options,
                    const Executor& executor);

}  // namespace ninefold::sweeps
