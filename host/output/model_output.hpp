#pragma once

#include <string>

#include "host/output/json_writer.hpp"

namespace ninefold::output {

/// The keys LO and HI, as both a model and an availability result have them.
void write_windows(JsonWriter& json, const Model& model, const ModeTables& tables);

/// The task graph for Graphviz, with weights that our reader takes back.
std::string dot_text(const Model& model);

}  // namespace ninefold::output
