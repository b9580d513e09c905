#include <graphviz/cgraph.h>

#include <algorithm>
#include <memory>
#include <mutex>
#include <set>

#include "host/core/text.hpp"
#include "host/formats/graphs/attributed_graph.hpp"
#include "host/formats/graphs/dot_scan.hpp"

namespace ninefold::formats {
namespace {

using DotGraph = std::unique_ptr<Agraph_t, int (*)(Agraph_t*)>;

// cgraph keeps its parser's state, and its error handler, in globals.
std::mutex dot_mutex;
std::string dot_errors;

int note_dot_error(char* text) {
  if (dot_errors.size() < 400) dot_errors += text;
  return 0;
}

// From Graphviz 13 on, each agread counts lines from 1 and drops the rest of its last line. So it gets one
// graph at a time, after a directive that sets the line.
void parse_part(const Source& source, const DotScan::Part& part, std::vector<DotGraph>& graphs) {
  std::string text = "\n# " + std::to_string(part.line) + "\n ";
  text += part.text;
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(fmemopen(text.data(), text.size(), "r"),
                                                             std::fclose);
  if (!file) throw std::bad_alloc();
  dot_errors.clear();
  const agusererrf before = agseterrf(note_dot_error);
  while (Agraph_t* graph = agread(file.get(), nullptr)) graphs.emplace_back(graph, agclose);
  const std::string errors = dot_errors;
  // After an error the lexer may hold the rest of this file, or be within a string, and would carry that into
  // the next.
  for (int tries = 0; !errors.empty() && tries < 4; ++tries) {
    if (Agraph_t* stray = agread(file.get(), nullptr)) agclose(stray);
  }
  agseterrf(before);
  // Its warnings, such as that 1e9 without quotes is two tokens, mean a misreading too.
  if (!errors.empty())
    source.fail(0, "this is not valid DOT: " +
                       printable(trim(std::string_view(errors).substr(0, errors.find('\n')))));
}

std::string_view dot_name(void* object) { return without_mark(agnameof(object)); }

void add_dot_attributes(Agraph_t* graph, int kind, void* object, std::size_t element,
                        Attributes& attributes) {
  for (Agsym_t* symbol = agnxtattr(graph, kind, nullptr); symbol != nullptr;
       symbol = agnxtattr(graph, kind, symbol))
    attributes.add(element, without_mark(symbol->name), without_mark(agxget(object, symbol)));
}

/// The scan has limited the depth.
void add_subgraph_attributes(Agraph_t* parent, Attributes& attributes) {
  Agraph_t* root = agroot(parent);
  for (Agraph_t* part = agfstsubg(parent); part != nullptr; part = agnxtsubg(part)) {
    for (Agsym_t* symbol = agnxtattr(root, AGRAPH, nullptr); symbol != nullptr;
         symbol = agnxtattr(root, AGRAPH, symbol)) {
      const std::string_view value = agxget(part, symbol);
      if (value != agxget(parent, symbol))
        attributes.add(AGSEQ(part), without_mark(symbol->name), without_mark(value));
    }
    add_subgraph_attributes(part, attributes);
  }
}

AttributedGraph attributed(Agraph_t* graph, const Source& source, DotScan& scan) {
  if (agisdirected(graph) == 0) source.fail(0, "the graph is undirected; a task graph must be a digraph");
  AttributedGraph result;
  add_dot_attributes(graph, AGRAPH, graph, 0, result.of_graph);
  add_subgraph_attributes(graph, result.of_subgraphs);
  std::unordered_map<Agnode_t*, std::size_t> index;
  std::vector<Agedge_t*> edges;
  for (Agnode_t* node = agfstnode(graph); node != nullptr; node = agnxtnode(graph, node)) {
    const std::string name(dot_name(node));
    const std::size_t at = index[node] = result.add_node(source, name, scan.line_of(name));
    add_dot_attributes(graph, AGNODE, node, at, result.of_nodes);
    for (Agedge_t* edge = agfstout(graph, node); edge != nullptr; edge = agnxtout(graph, edge))
      edges.push_back(edge);
  }
  std::sort(edges.begin(), edges.end(), [](Agedge_t* a, Agedge_t* b) { return AGSEQ(a) < AGSEQ(b); });
  for (Agedge_t* edge : edges) {
    const std::size_t from = index.at(agtail(edge));
    const std::size_t to = index.at(aghead(edge));
    const int line = scan.next_line_of(result.nodes[from].name, result.nodes[to].name);
    add_dot_attributes(graph, AGEDGE, edge, result.add_edge(source, {from, to, line}), result.of_edges);
  }
  return result;
}

std::vector<AttributedGraph> attributed_graphs(const Source& source) {
  DotScan scan(source);
  const bool needs_marks =
      source.text.find("\"%") != std::string::npos || source.text.find('\x01') != std::string::npos;
  const Source marked{source.name, needs_marks ? with_names_marked(source.text) : "", {}};
  const std::lock_guard lock(dot_mutex);
  std::optional<DotScan> rescanned;
  std::vector<DotGraph> parsed;
  for (const DotScan::Part& part : (needs_marks ? rescanned.emplace(marked) : scan).parts())
    parse_part(source, part, parsed);
  std::vector<AttributedGraph> graphs;
  graphs.reserve(parsed.size());
  for (const DotGraph& graph : parsed) graphs.push_back(attributed(graph.get(), source, scan));
  return graphs;
}

}  // namespace

Model read_dot(const Source& source, const Given& given) {
  std::vector<AttributedGraph> graphs = attributed_graphs(source);
  std::set<std::string_view> names;
  bool names_repeat = false;
  for (std::size_t i = 0; i < graphs.size() && graphs.size() > 1; ++i) {
    for (const auto& node : graphs[i].nodes) names_repeat = !names.insert(node.name).second || names_repeat;
  }
  Model model{.time_unit = given.time_unit, .source = source.name};
  for (std::size_t i = 0; i < graphs.size(); ++i) {
    const std::size_t first = model.tasks.size();
    add_graph(std::move(graphs[i]), source, given, model);
    for (std::size_t t = first; names_repeat && t < model.tasks.size(); ++t)
      model.tasks[t].name.insert(0, std::to_string(i) + "/");
  }
  return model;
}

}  // namespace ninefold::formats
