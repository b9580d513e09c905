#pragma once

#include "host/output/page.hpp"
#include "host/sweeps/results.hpp"

namespace ninefold::sweeps {

std::vector<std::string> summary_titles(const Summary& summary);
std::vector<output::Cell> summary_row(const Summary& summary, const Group& group);

/// The summary as a table, and a plot of each figure over the last of its labels that varies.
output::Page summary_page(const Plan& plan, const Summary& summary);

}  // namespace ninefold::sweeps
