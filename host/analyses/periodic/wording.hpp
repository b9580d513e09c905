#pragma once

#include "host/analyses/result_text.hpp"
#include "ninefold/periodic.hpp"

// What the terminal and the report say about a result.
namespace ninefold::analyses::periodic {

Headline headline_of(const Model& model, const PeriodicResult& result);
output::Facts facts_of(const Model& model, const PeriodicResult& result);
/// With their headings. Tasks that miss come first. Unless `full`, they have the columns that matter most.
std::vector<std::pair<std::string, output::Table>> tables_of(const Model& model, const PeriodicResult& result,
                                                             bool full);

}  // namespace ninefold::analyses::periodic
