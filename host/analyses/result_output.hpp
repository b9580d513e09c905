#pragma once

#include <string>
#include <vector>

#include "host/output/json_writer.hpp"
#include "ninefold/check.hpp"

// What the output of all analyses has in common.
namespace ninefold::analyses {

void write_shortfall(output::JsonWriter& json, const Model& model, const std::optional<Shortfall>& shortfall);
/// A line to go under a table; empty if the run was complete.
std::string cut_short_note(bool complete);

void write_verdict(output::JsonWriter& json, const std::vector<Violation>& violations);
std::string verdict_text(const std::vector<Violation>& violations);

}  // namespace ninefold::analyses
