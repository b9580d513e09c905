#pragma once

#include "host/analyses/result_text.hpp"
#include "ninefold/availability.hpp"

// What the terminal and the report say about a result.
namespace ninefold::analyses::availability {

Headline headline_of(const Model& model, const AvailabilityResult& result);
/// The availability under each policy, and what the chosen one loses.
output::Table output_table(const Model& model, const std::vector<OutputAvailability>& outputs, Policy chosen);
/// What runs where and when, in each mode.
output::Table window_table(const Model& model, const ModeTables& tables);

}  // namespace ninefold::analyses::availability
