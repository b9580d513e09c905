#pragma once

#include "host/formats/graphs/attributed_graph.hpp"

// A label may be a weight, a caption, or a caption with figures in it.
namespace ninefold::formats {

/// Whether the text is a number, with or without a unit.
bool is_figure(std::string_view text);

/// The labels that are figures. None if they only number the nodes.
std::vector<Attributes::Value> weights_in(const std::vector<Attributes::Value>& labels,
                                          const std::vector<AttributedGraph::Vertex>* nodes);

/// The figures that captions such as "filter\nC=5, T=20" name.
Attributes figures_in(const std::vector<Attributes::Value>& labels);

}  // namespace ninefold::formats
