// GML: nested lists of keys and values, such as `graph [ node [ id 0 label "a" ] ]`.
#include <algorithm>
#include <pugixml.hpp>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/formats/graphs/attributed_graph.hpp"

namespace ninefold::formats {
namespace {

class GmlTokens {
 public:
  explicit GmlTokens(std::string_view text) : rest_(text) {}

  int line = 1;

  /// Empty at the end. A string keeps its quotes, and lacks the second if it is never closed.
  std::string_view next() {
    take(rest_.find_first_not_of(" \t\n"));
    while (rest_.starts_with('#')) {
      take(rest_.find('\n'));
      take(rest_.find_first_not_of(" \t\n"));
    }
    if (rest_.starts_with('"')) return take(std::min(rest_.find('"', 1), rest_.size()) + 1);
    return take(std::max<std::size_t>(rest_.find_first_of(" \t\n[]\""), 1));
  }

 private:
  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    line += static_cast<int>(std::count(taken.begin(), taken.end(), '\n'));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view rest_;
};

bool is_gml_key(std::string_view token) {
  const auto letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; };
  return !token.empty() && letter(token[0]) && token.find_first_of(":,;=") == std::string_view::npos;
}

/// Strings escape as XML does.
std::string gml_text(std::string_view token) {
  if (!token.starts_with('"')) return std::string(token);
  if (token.find('&') != std::string_view::npos) {
    pugi::xml_document document;
    const std::string element = "<a b=" + std::string(token) + "/>";
    if (document.load_string(element.c_str(), pugi::parse_escapes)) {
      // A reference may be to no character at all.
      const std::string text = document.first_child().first_attribute().value();
      if (is_utf8(text)) return text;
    }
  }
  return std::string(token.substr(1, token.size() - 2));
}

class GmlReader {
 public:
  explicit GmlReader(const Source& source) : source_(source), tokens_(source.text) {}

  AttributedGraph read() {
    bool found = false;
    read_pairs(0, [&](std::string_view key, std::string_view value) {
      if (!equal_ignoring_case(key, "graph") || value != "[") return add(graph_.of_graph, 0, key, value, 1);
      if (std::exchange(found, true))
        source_.fail(tokens_.line, "a second graph starts here; keep one a file");
      read_graph();
    });
    if (!found) source_.fail(0, "this is not GML: it has no 'graph [ ... ]'");
    join_edges();
    // networkx numbers the nodes, and keeps their names in the labels.
    const auto labels = graph_.of_nodes.by_name.find("label");
    if (labels != graph_.of_nodes.by_name.end()) {
      std::unordered_set<std::string_view> distinct;
      for (const auto& label : labels->second) distinct.insert(label.text);
      if (distinct.size() == graph_.nodes.size() && !distinct.contains(Attributes::compound)) {
        for (const auto& label : labels->second) graph_.nodes[label.element].name = label.text;
      }
    }
    return std::move(graph_);
  }

 private:
  /// Up to the bracket that closes this list. `take` must read a value that opens another.
  template <class Take>
  void read_pairs(std::size_t depth, const Take& take) {
    const int opened = tokens_.line;
    if (depth > limits::nesting) source_.fail(opened, limits::exceeded(limits::nesting, "levels of nesting"));
    for (std::string_view key = tokens_.next(); key != (depth > 0 ? "]" : ""); key = tokens_.next()) {
      if (key.empty()) source_.fail(opened, "this bracket is never closed; is the file cut short?");
      const int line = tokens_.line;
      if (!is_gml_key(key)) source_.fail(line, "this is not valid GML: a key is expected, not " + quote(key));
      const std::string_view value = tokens_.next();
      if (value.empty() || value == "]") source_.fail(line, "the key " + quote(key) + " has no value");
      if (value.starts_with('"') && (value.size() == 1 || !value.ends_with('"')))
        source_.fail(line, "a quote opens here, and is never closed");
      take(key, value);
    }
  }

  void skip(std::string_view value, std::size_t depth) {
    if (value == "[")
      read_pairs(depth, [&](std::string_view /*key*/, std::string_view inner) { skip(inner, depth + 1); });
  }

  void add(Attributes& attributes, std::size_t element, std::string_view key, std::string_view value,
           std::size_t depth) {
    skip(value, depth);
    attributes.add(element, key, value == "[" ? std::string(Attributes::compound) : gml_text(value));
  }

  void read_graph() {
    read_pairs(1, [&](std::string_view key, std::string_view value) {
      if (equal_ignoring_case(key, "node") && value == "[") return read_node();
      if (equal_ignoring_case(key, "edge") && value == "[") return read_edge();
      if (equal_ignoring_case(key, "directed")) directed_ = among(lower(gml_text(value)), "1 true");
      add(graph_.of_graph, 0, key, value, 2);
    });
  }

  void set_once(std::string_view& field, std::string_view key, std::string_view value) const {
    if (!field.empty() || value == "[") source_.fail(tokens_.line, quote(key) + " must have a single value");
    field = value;
  }

  void read_node() {
    const int line = tokens_.line;
    const std::size_t at = graph_.add_node(source_, "", line);
    std::string_view id;
    read_pairs(2, [&](std::string_view key, std::string_view value) {
      if (equal_ignoring_case(key, "id")) return set_once(id, key, value);
      add(graph_.of_nodes, at, key, value, 3);
    });
    if (id.empty()) source_.fail(line, "the node has no id");
    graph_.nodes[at].name = gml_text(id);
    if (const auto [first, fresh] = index_.emplace(graph_.nodes[at].name, at); !fresh) {
      source_.fail(line, "the id " + quote(first->first) + " stands twice, first on line " +
                             std::to_string(graph_.nodes[first->second].line));
    }
  }

  void read_edge() {
    const int line = tokens_.line;
    const std::size_t at = graph_.add_edge(source_, {0, 0, line});
    std::pair<std::string_view, std::string_view> ends;
    read_pairs(2, [&](std::string_view key, std::string_view value) {
      if (equal_ignoring_case(key, "source")) return set_once(ends.first, key, value);
      if (equal_ignoring_case(key, "target")) return set_once(ends.second, key, value);
      add(graph_.of_edges, at, key, value, 3);
    });
    if (ends.first.empty() || ends.second.empty()) source_.fail(line, "an edge needs a source and a target");
    ends_.push_back(ends);
  }

  /// An edge may stand before its nodes.
  void join_edges() {
    if (!directed_ && !ends_.empty())
      source_.fail(0, "the graph is undirected; a task graph must have 'directed 1'");
    for (std::size_t e = 0; e < ends_.size(); ++e) {
      const auto node = [&](std::string_view id) {
        const auto found = index_.find(gml_text(id));
        if (found == index_.end())
          source_.fail(graph_.edges[e].line, "there is no node with the id " + quote(gml_text(id)));
        return found->second;
      };
      graph_.edges[e].from = node(ends_[e].first);
      graph_.edges[e].to = node(ends_[e].second);
    }
  }

  const Source& source_;
  GmlTokens tokens_;
  AttributedGraph graph_;
  bool directed_ = false;
  std::unordered_map<std::string, std::size_t> index_;
  std::vector<std::pair<std::string_view, std::string_view>> ends_;
};

}  // namespace

bool is_gml(std::string_view text) {
  GmlTokens tokens(text.substr(0, std::size_t{1} << 16));
  // Such as `Creator "yFiles"` may come first.
  for (std::string_view key = tokens.next(); is_gml_key(key); key = tokens.next()) {
    if (tokens.next() == "[") return equal_ignoring_case(key, "graph");
  }
  return false;
}

Model read_gml(const Source& source, const Given& given) {
  return graph_model(GmlReader(source).read(), source, given);
}

}  // namespace ninefold::formats
