#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "host/formats/source.hpp"

namespace ninefold::formats {

/// What Graphviz's parser does not tell: the lines of nodes and edges. The same pass over the tokens
/// enforces the limits on input, before that parser spends time and memory.
class DotScan {
 public:
  struct Part {
    std::string_view text;
    int line;
  };

  explicit DotScan(const Source& source);

  /// The whole text, cut after each graph.
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }

  /// Of the first mention; 0 if the scan did not see it.
  [[nodiscard]] int line_of(std::string_view node) const;
  /// Of an edge's first mention, and when asked again, of its second.
  [[nodiscard]] int next_line_of(std::string_view from, std::string_view to);

 private:
  std::vector<Part> parts_;
  std::unordered_map<std::string_view, int> nodes_;
  /// By a hash of both names. A collision only gives a message the wrong line.
  std::unordered_map<std::size_t, std::pair<int, int>> edges_;
};

/// Graphviz takes a name that starts with % for one of its own, and replaces it. This puts a mark before
/// each.
std::string with_names_marked(std::string_view text);
std::string_view without_mark(std::string_view name);

/// Whether the text opens like a graph in DOT.
bool is_dot(std::string_view text);

}  // namespace ninefold::formats
