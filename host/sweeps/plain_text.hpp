#pragma once

#include "host/output/table.hpp"
#include "host/sweeps/results.hpp"

namespace ninefold::sweeps {

/// One of a sweep's views for a terminal. Unless `full`, a setting that all rows share is said once, and
/// columns without a value, standard deviations and reasons leave the table.
std::string plain_text(const output::Table& view, const Gaps& gaps, const std::vector<std::string>& ignored,
                       bool full);

}  // namespace ninefold::sweeps
