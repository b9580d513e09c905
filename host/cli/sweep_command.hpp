#pragma once

#include "host/cli/invocation.hpp"
#include "ninefold/sweep.hpp"

namespace ninefold::cli {

/// Has the arguments of `ninefold::sweep`, but makes its own executor. Gives nothing in a process that only
/// worked for another.
using SweepEngine = std::function<std::optional<SweepResult>(
    const std::filesystem::path&, const std::filesystem::path&, const SweepOptions&, const Invocation&)>;

Command sweep_command(const SweepEngine& engine);

}  // namespace ninefold::cli
