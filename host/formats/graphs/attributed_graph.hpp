#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "host/formats/readers.hpp"

namespace ninefold::formats {

/// The attributes of the nodes, or of the edges, of a graph.
class Attributes {
 public:
  struct Value {
    std::size_t element;
    std::string text;
  };
  using ByName = std::map<std::string, std::vector<Value>, std::less<>>;

  /// Stands for a value that is a list or a map.
  static constexpr std::string_view compound = "[...]";

  /// Elements come in rising order. An empty text is no value, and a second one makes a list.
  void add(std::size_t element, std::string_view name, std::string_view text);

  ByName by_name;
};

/// What DOT, node-link, GML and GraphML have in common: nodes and edges with attributes of any name.
struct AttributedGraph {
  struct Vertex {
    std::string name;
    int line;
  };
  struct Arc {
    std::size_t from;
    std::size_t to;
    int line;
  };

  std::vector<Vertex> nodes;
  std::vector<Arc> edges;
  Attributes of_nodes;
  Attributes of_edges;
  /// Its element is 0.
  Attributes of_graph;
  /// What subgraphs state themselves. Each is one element.
  Attributes of_subgraphs;

  // These enforce the limits, and give the new element's place.
  std::size_t add_node(const Source& source, std::string name, int line);
  std::size_t add_edge(const Source& source, Arc arc);
};

/// Adds the graph's tasks and edges to the model.
void add_graph(AttributedGraph graph, const Source& source, const Given& given, Model& model);
/// A model of this graph alone.
Model graph_model(AttributedGraph graph, const Source& source, const Given& given);

}  // namespace ninefold::formats
