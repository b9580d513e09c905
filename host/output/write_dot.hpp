#pragma once

#include <string>

#include "ninefold/model.hpp"

namespace ninefold::output {

/// The task graph for Graphviz, with weights that our reader takes back.
std::string dot_text(const Model& model);

}  // namespace ninefold::output
