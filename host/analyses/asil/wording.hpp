#pragma once

#include "host/analyses/result_text.hpp"
#include "ninefold/asil.hpp"

// What the terminal and the report say about a result.
namespace ninefold::analyses::asil {

Headline headline_of(const Model& model, const AsilResult& result);
output::Facts facts_of(const Model& model, const AsilFigures& figures);
output::Table allocation_table(const Model& model, const AsilResult& result, bool with_times);

}  // namespace ninefold::analyses::asil
