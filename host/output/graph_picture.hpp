#pragma once

#include "host/output/page.hpp"

namespace ninefold::output {

/// The tasks in layers, each after its predecessors. Those of a large graph lose their labels, and a graph
/// that no picture could show is only described.
Drawing graph_picture(const Model& model);

}  // namespace ninefold::output
