#pragma once

#include "host/formats/graphs/attributed_graph.hpp"

// A label may be a weight, a caption, or a caption with figures in it.
namespace ninefold::formats {

/// The labels that are figures. None if they only number the nodes.
std::vector<Attributes::Value> weights_in(const std::vector<Attributes::Value>& labels,
                                          const std::vector<AttributedGraph::Vertex>* nodes);

/// The labels that are no figures, but have one that they do not name, such as "50us (CAN)".
std::vector<Attributes::Value> with_unnamed_figures(const std::vector<Attributes::Value>& labels);

/// What captions such as "filter\nC=5, T=20" name.
Attributes figures_in(const std::vector<Attributes::Value>& labels);

}  // namespace ninefold::formats
