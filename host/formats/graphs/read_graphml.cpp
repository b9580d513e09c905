#include <set>
#include <unordered_map>

#include "host/core/text.hpp"
#include "host/formats/documents/xml.hpp"
#include "host/formats/graphs/attributed_graph.hpp"

namespace ninefold::formats {
namespace {

class GraphmlReader {
 public:
  explicit GraphmlReader(const Xml& xml) : xml_(xml) {
    for (const pugi::xml_node node : Xml::children(xml.root(), "key")) {
      const std::string_view id = xml.required(node, "id");
      const Key key{
          Xml::attribute(node, "yfiles.type") ? "graphics" : Xml::attribute(node, "attr.name").value_or(id),
          Xml::attribute(node, "for").value_or("all"), xml.child_text(node, "default").value_or("")};
      if (!keys_.emplace(id, key).second) fail(xml.place(node), "the key stands twice");
      if (!key.fallback.empty()) with_default_.push_back(key);
      if (with_default_.size() > 256) fail(xml.place(node), "over the limit of 256 keys with a default");
    }
  }

  AttributedGraph read(pugi::xml_node element) {
    for (const pugi::xml_node node : Xml::children(element, "hyperedge"))
      fail(xml_.place(node), "hyperedges are not supported; write an edge for each pair");
    AttributedGraph graph;
    add_data(xml_.root(), "graphml", 0, graph.of_graph);
    add_data(element, "graph", 0, graph.of_graph);
    std::unordered_map<std::string_view, std::size_t> index;
    for (const pugi::xml_node node : Xml::children(element, "node")) {
      if (!Xml::children(node, "graph").empty())
        fail(xml_.place(node), "graphs within nodes are not supported; ungroup them");
      const std::string_view id = xml_.required(node, "id");
      const std::size_t at = graph.add_node(xml_.source, std::string(id), xml_.line(node));
      index.emplace(id, at);
      add_data(node, "node", at, graph.of_nodes);
    }
    const bool directed =
        !equal_ignoring_case(Xml::attribute(element, "edgedefault").value_or(""), "undirected");
    for (const pugi::xml_node edge : Xml::children(element, "edge")) {
      if (!among(lower(Xml::attribute(edge, "directed").value_or(directed ? "true" : "false")), "true 1"))
        fail(xml_.place(edge), "the edge is undirected; a task graph must be directed");
      const auto end = [&](std::string_view name) {
        const auto found = index.find(xml_.required(edge, name));
        if (found == index.end())
          fail(xml_.place(edge), "there is no node " + quote(xml_.required(edge, name)));
        return found->second;
      };
      add_data(edge, "edge", graph.add_edge(xml_.source, {end("source"), end("target"), xml_.line(edge)}),
               graph.of_edges);
    }
    return graph;
  }

 private:
  struct Key {
    std::string_view name;
    std::string_view domain;
    std::string_view fallback;
  };

  void add_data(pugi::xml_node owner, std::string_view domain, std::size_t element,
                Attributes& attributes) const {
    const bool of_file = domain == "graphml";
    std::set<std::string_view> stated;
    for (const pugi::xml_node data : Xml::children(owner, "data")) {
      // Files that are written by hand often declare no keys.
      const auto key = keys_.find(xml_.required(data, "key"));
      const std::string_view name = key == keys_.end() ? xml_.required(data, "key") : key->second.name;
      const bool plain =
          data.first_child() == data.last_child() && data.first_child().type() != pugi::node_element;
      attributes.add(element, name, plain ? data.child_value() : Attributes::compound);
      stated.insert(name);
    }
    for (const pugi::xml_attribute each : owner.attributes()) {
      if (of_file ||
          among(lower(each.name()), "id source target directed sourceport targetport edgedefault") ||
          std::string_view(each.name()).starts_with("parse."))
        continue;
      if (stated.insert(each.name()).second) attributes.add(element, each.name(), each.value());
    }
    for (const Key& key : with_default_) {
      if ((key.domain == domain || (key.domain == "all" && !of_file)) && stated.insert(key.name).second)
        attributes.add(element, key.name, key.fallback);
    }
  }

  const Xml& xml_;
  std::unordered_map<std::string_view, Key> keys_;
  std::vector<Key> with_default_;
};

}  // namespace

Model read_graphml(const Xml& xml, const Given& given) {
  const std::vector<pugi::xml_node> graphs = Xml::children(xml.root(), "graph");
  if (graphs.empty()) fail(xml.place(xml.root()), "it holds no <graph>");
  if (graphs.size() > 1) fail(xml.place(graphs[1]), "a second graph starts here; keep one a file");
  return graph_model(GraphmlReader(xml).read(graphs[0]), xml.source, given);
}

}  // namespace ninefold::formats
