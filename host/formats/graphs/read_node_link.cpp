// The node-link form of networkx and D3, in JSON or YAML.
#include <algorithm>
#include <unordered_map>

#include "host/core/text.hpp"
#include "host/formats/graphs/attributed_graph.hpp"

namespace ninefold::formats {
namespace {

/// networkx writes a tuple as a list.
std::string node_link_id(const Node& id) {
  if (!id.is_list()) return std::string(id.text());
  std::string name;
  for (const Node& part : id.items()) name += (name.empty() ? "" : ", ") + node_link_id(part);
  return "(" + name + ")";
}

/// `own` lists the keys that are no attributes.
void add_members(const Node& map, std::string_view own, std::size_t element, Attributes& attributes) {
  for (const Node& entry : map.entries()) {
    const std::string key = lower(entry.key());
    if (entry.is_null() || among(key, own) || (entry.is_map() && entry.entries().empty())) continue;
    if (entry.is_map() && among(key, "data attrs attributes attr_dict properties")) {
      add_members(entry, own, element, attributes);
    } else {
      attributes.add(element, entry.key(),
                     entry.is_map() || entry.is_list() ? Attributes::compound : entry.text());
    }
  }
}

Node edge_end(const Node& edge, std::string_view key, std::string_view other) {
  return edge.required(!edge.member(key) && edge.member(other) ? other : key);
}

}  // namespace

Model read_node_link(const Node& root, const Given& given) {
  const Source& source = root.source();
  if (root.member("links") && root.member("edges")) root.fail("it has both 'links' and 'edges'; keep one");
  if (root.member("adjacency"))
    root.fail("this is networkx's adjacency form; write it with node_link_data instead");
  const std::vector<Node> links = root.member_items(root.member("links") ? "links" : "edges");
  if (const auto directed = root.member("directed"); directed && !directed->flag() && !links.empty())
    directed->fail("the graph is undirected; a task graph must be directed");

  AttributedGraph graph;
  // Beside the lists, and under `graph`, stands what holds for the whole.
  add_members(root, "nodes links edges graph directed multigraph", 0, graph.of_graph);
  if (const auto whole = root.member("graph"); whole && whole->is_map())
    add_members(*whole, "", 0, graph.of_graph);
  std::unordered_map<std::string, std::size_t> index;
  for (const Node& node : root.required("nodes").items()) {
    const std::optional<Node> id = !node.is_map()      ? node
                                   : node.member("id") ? node.member("id")
                                                       : node.member("name");
    const std::size_t at =
        graph.add_node(source, id ? node_link_id(*id) : std::to_string(graph.nodes.size()), node.line());
    index.emplace(graph.nodes[at].name, at);
    if (node.is_map()) add_members(node, "id", at, graph.of_nodes);
  }

  // D3 and networkx 1 refer to a node by its place in the list.
  const auto is_place = [&](const Node& end) {
    const std::string id = node_link_id(end);
    return !index.contains(id) && all_digits(id);
  };
  const bool by_place = !links.empty() && std::all_of(links.begin(), links.end(), [&](const Node& link) {
    return is_place(edge_end(link, "source", "from")) && is_place(edge_end(link, "target", "to"));
  });
  if (by_place)
    source.warn(links[0].line(),
                "no edge names a node, so their numbers are read as places in the list of nodes, from 0");
  const auto node_at = [&](const Node& end) -> std::size_t {
    if (by_place) return end.integer(0, std::ssize(graph.nodes) - 1);
    const auto found = index.find(node_link_id(end));
    if (found == index.end()) end.fail("there is no node " + quote(node_link_id(end)));
    return found->second;
  };
  for (const Node& link : links) {
    const std::size_t at = graph.add_edge(source, {node_at(edge_end(link, "source", "from")),
                                                   node_at(edge_end(link, "target", "to")), link.line()});
    add_members(link, "source target from to", at, graph.of_edges);
  }
  return graph_model(std::move(graph), source, given);
}

}  // namespace ninefold::formats
