#pragma once

#include "host/analyses/availability/inputs.hpp"
#include "ninefold/check.hpp"

namespace ninefold::analyses::availability {

/// Budgets, deadlines, precedence, overlap, and a safe mode switch. Each message starts with the
/// line of a window, if the tables come from a file.
std::vector<Violation> check_tables(const ModeJobs& jobs, const ModeTables& tables);

}  // namespace ninefold::analyses::availability
