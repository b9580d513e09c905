#include <graphviz/cgraph.h>

#include <algorithm>
#include <memory>
#include <mutex>
#include <set>

#include "host/core/text.hpp"
#include "host/formats/graphs/dot_scan.hpp"
#include "host/formats/readers.hpp"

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

class DotReader {
 public:
  DotReader(const Source& source, const Given& given)
      : source_(source), scan_(source), model_{.time_unit = given.time_unit, .source = source.name} {}

  Model read() {
    const std::lock_guard lock(dot_mutex);
    std::vector<DotGraph> graphs;
    for (const DotScan::Part& part : scan_.parts()) parse_part(source_, part, graphs);
    std::set<std::string_view> names;
    bool names_repeat = false;
    for (const DotGraph& graph : graphs) {
      for (Agnode_t* node = agfstnode(graph.get()); node != nullptr && graphs.size() > 1;
           node = agnxtnode(graph.get(), node)) {
        names_repeat = !names.insert(agnameof(node)).second || names_repeat;
      }
    }
    for (std::size_t i = 0; i < graphs.size(); ++i)
      add_graph(graphs[i].get(), names_repeat ? std::to_string(i) + "/" : "");
    return std::move(model_);
  }

 private:
  /// The first of these attributes that the graph declares, in any spelling.
  static Agsym_t* attribute(Agraph_t* graph, int kind, std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) {
      for (Agsym_t* symbol = agnxtattr(graph, kind, nullptr); symbol != nullptr;
           symbol = agnxtattr(graph, kind, symbol)) {
        if (same_word(symbol->name, name)) return symbol;
      }
    }
    return nullptr;
  }

  static std::string_view value(void* object, Agsym_t* symbol) {
    return symbol == nullptr ? "" : trim(agxget(object, symbol));
  }

  /// A label that is a caption is no weight.
  static std::string_view numeric_label(void* object, Agsym_t* label) {
    const std::string_view text = value(object, label);
    return text.find_first_not_of("0123456789+-.,eE") == std::string_view::npos &&
                   text.find_first_of("0123456789") != std::string_view::npos
               ? text
               : "";
  }

  void add_graph(Agraph_t* graph, const std::string& prefix) {
    if (agisdirected(graph) == 0) source_.fail(0, "the graph is undirected; a task graph must be a digraph");
    if (const std::string_view unit = value(graph, attribute(graph, AGRAPH, {"time_unit"}));
        !unit.empty() && !model_.time_unit) {
      model_.time_unit = in_context([&] { return place(model_); }, [&] { return parse_time_unit(unit); });
    }
    const std::size_t first = model_.tasks.size();
    std::unordered_map<Agnode_t*, std::size_t> index;
    Task frame;
    Agsym_t* weight =
        attribute(graph, AGNODE, {"weight", "wcet", "size", "execution time", "runtime", "cost"});
    Agsym_t* label = weight == nullptr ? attribute(graph, AGNODE, {"label"}) : nullptr;
    Agsym_t* deadline = attribute(graph, AGNODE, {"D"});
    Agsym_t* period = attribute(graph, AGNODE, {"T"});
    for (Agnode_t* node = agfstnode(graph); node != nullptr; node = agnxtnode(graph, node)) {
      const std::string name = agnameof(node);
      Task task{.name = prefix + name, .line = scan_.line_of(name)};
      const auto time = [&](std::string_view text) {
        return in_context([&] { return place(model_, task); },
                          [&] { return parse_time(text, model_.time_unit); });
      };
      if (name == "i" && !(value(node, deadline).empty() && value(node, period).empty()) &&
          agdegree(graph, node, 1, 1) == 0) {
        if (!value(node, deadline).empty()) frame.deadline = time(value(node, deadline));
        if (!value(node, period).empty()) frame.period = time(value(node, period));
        continue;
      }
      const std::string_view text = weight != nullptr ? value(node, weight) : numeric_label(node, label);
      if (!text.empty() || name == "root" || name == "end") task.wcet = text.empty() ? Time(0) : time(text);
      index[node] = model_.tasks.size();
      model_.tasks.push_back(std::move(task));
    }
    for (std::size_t t = first; t < model_.tasks.size(); ++t)
      std::tie(model_.tasks[t].period, model_.tasks[t].deadline) = std::tie(frame.period, frame.deadline);
    add_edges(graph, index);
  }

  void add_edges(Agraph_t* graph, const std::unordered_map<Agnode_t*, std::size_t>& index) {
    std::vector<Agedge_t*> edges;
    for (Agnode_t* node = agfstnode(graph); node != nullptr; node = agnxtnode(graph, node)) {
      for (Agedge_t* edge = agfstout(graph, node); edge != nullptr; edge = agnxtout(graph, edge))
        edges.push_back(edge);
    }
    std::sort(edges.begin(), edges.end(), [](Agedge_t* a, Agedge_t* b) { return AGSEQ(a) < AGSEQ(b); });
    Agsym_t* weight = attribute(graph, AGEDGE, {"weight", "time", "cost"});
    Agsym_t* size = attribute(graph, AGEDGE, {"size", "data"});
    Agsym_t* label = weight == nullptr && size == nullptr ? attribute(graph, AGEDGE, {"label"}) : nullptr;
    for (Agedge_t* each : edges) {
      Edge& edge = model_.edges.emplace_back(
          Edge{.from = index.at(agtail(each)),
               .to = index.at(aghead(each)),
               .line = scan_.line_of(agnameof(agtail(each)), agnameof(aghead(each)))});
      in_context([&] { return place(model_, edge); },
                 [&] {
                   const std::string_view time =
                       weight != nullptr ? value(each, weight) : numeric_label(each, label);
                   if (!time.empty()) edge.time = parse_time(time, model_.time_unit);
                   // A size of -1 marks a dependency that carries no data.
                   if (!value(each, size).empty() && parse_number(value(each, size), Range::any) != -1)
                     edge.data = parse_number(value(each, size), Range::non_negative);
                 });
    }
  }

  const Source& source_;
  DotScan scan_;
  Model model_;
};

}  // namespace

Model read_dot(const Source& source, const Given& given) { return DotReader(source, given).read(); }

}  // namespace ninefold::formats
