#pragma once

#include "host/analyses/result_text.hpp"
#include "ninefold/fpga.hpp"

// What the terminal and the report say about a result.
namespace ninefold::analyses::fpga {

Headline headline_of(const Model& model, const FpgaResult& result);
output::Facts facts_of(const Model& model, const FpgaFigures& figures);
output::Table slot_table(const Model& model, const FpgaResult& result);
/// Such as "0.005/day".
std::string upset_text(const Model& model, Rate rate);

}  // namespace ninefold::analyses::fpga
