#pragma once

#include <variant>

#include "host/analyses/availability/inputs.hpp"
#include "ninefold/shortfall.hpp"

namespace ninefold::analyses::availability {

/// The HI table as late as possible, and then a LO table that keeps up with it. If none is found,
/// the job that fails, and why.
std::variant<ModeTables, Shortfall> build_tables(const ModeJobs& jobs);

}  // namespace ninefold::analyses::availability
