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
  [[nodiscard]] int line_of(std::string_view from, std::string_view to) const;

 private:
  std::vector<Part> parts_;
  std::unordered_map<std::string_view, int> nodes_;
  /// By a hash of both names. A collision only gives a message the wrong line.
  std::unordered_map<std::size_t, int> edges_;
};

/// Whether the text opens like a graph in DOT.
bool is_dot(std::string_view text);

}  // namespace ninefold::formats
