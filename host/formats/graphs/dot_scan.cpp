#include "host/formats/graphs/dot_scan.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"

namespace ninefold::formats {
namespace {

constexpr char name_mark = '\x01';

class DotTokens {
 public:
  explicit DotTokens(std::string_view whole) : rest_(whole) {}

  int line = 1;
  std::string_view text;
  bool is_name = false;

  bool next() {
    while (!rest_.empty()) {
      if (rest_.starts_with("//") || rest_.starts_with('#')) {
        take(rest_.find('\n'));
      } else if (rest_.starts_with("/*")) {
        take(std::min(rest_.find("*/", 2), rest_.size()) + 2);
      } else if (static_cast<unsigned char>(rest_[0]) <= ' ') {
        take(1);
      } else {
        read_token();
        return true;
      }
    }
    return false;
  }

 private:
  static bool in_word(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' ||
           c == '.' || static_cast<unsigned char>(c) >= 0x80;
  }

  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    line += static_cast<int>(std::count(taken.begin(), taken.end(), '\n'));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void read_token() {
    std::size_t end = 1;
    is_name = rest_[0] == '"' || rest_[0] == '<' || in_word(rest_[0]);
    if (rest_[0] == '"') {
      while (end < rest_.size() && rest_[end] != '"') end += rest_[end] == '\\' ? 2 : 1;
      text = take(end + 1).substr(1, end - 1);
      return;
    }
    for (int open = rest_[0] == '<' ? 1 : 0; open > 0 && end < rest_.size(); ++end)
      open += rest_[end] == '<' ? 1 : rest_[end] == '>' ? -1 : 0;
    while (in_word(rest_[0]) && end < rest_.size() && in_word(rest_[end])) ++end;
    text = take(rest_.starts_with("->") ? 2 : end);
  }

  std::string_view rest_;
};

std::size_t edge_hash(std::string_view from, std::string_view to) {
  return std::hash<std::string_view>{}(from)*31 + std::hash<std::string_view>{}(to);
}

}  // namespace

DotScan::DotScan(const Source& source) : parts_{{source.text, 1}} {
  // An arrow between two groups stands for an edge from each member of one to each of the other.
  struct Group {
    std::size_t first_mention;
    std::size_t waiting_tails;
  };
  std::vector<Group> groups;
  std::size_t mentions = 0;
  std::size_t last_size = 0;
  std::size_t tails = 0;
  std::size_t edges = 0;
  bool in_attributes = false;
  std::string_view last_name;
  // Names that are no nodes: keywords, those of subgraphs and ports, and both sides of `a = b`.
  std::size_t other_names = 0;
  nodes_.reserve(std::min(source.text.size() / 8, limits::tasks + 1));
  for (DotTokens token(source.text); token.next();) {
    const auto is = [&](std::string_view sign) { return !token.is_name && token.text == sign; };
    in_attributes = is("[") || (in_attributes && !is("]"));
    if (in_attributes) continue;
    if (token.is_name && !groups.empty()) {
      nodes_.try_emplace(token.text, token.line);
      for (const std::string_view keyword : {"node", "edge", "graph", "subgraph"})
        other_names += equal_ignoring_case(token.text, keyword) ? 2 : 0;
      if (tails > 0) {
        auto& [first, second] = edges_[edge_hash(last_name, token.text)];
        if (second == 0) (first == 0 ? first : second) = token.line;
      }
      edges += std::exchange(tails, 0);
      last_name = token.text;
      last_size = 1;
      ++mentions;
    }
    other_names += is("=") || is(":") || is("+") ? 2 : 0;
    if (is("->")) tails = last_size;
    if (is("{")) groups.push_back({mentions, std::exchange(tails, 0)});
    if (is("}") && !groups.empty()) {
      last_size = mentions - groups.back().first_mention;
      edges += groups.back().waiting_tails * last_size;
      groups.pop_back();
      if (groups.empty()) {
        const std::string_view rest = parts_.back().text;
        const std::size_t size = token.text.data() + 1 - rest.data();
        parts_.back().text = rest.substr(0, size);
        parts_.push_back({rest.substr(size), token.line});
      }
    }
    if (groups.size() > limits::nesting)
      source.fail(token.line, limits::exceeded(limits::nesting, "levels of nesting"));
    // The last name may yet turn out to be an attribute's. The exact count comes later.
    if (nodes_.size() > limits::tasks + other_names + (token.is_name ? 1 : 0))
      source.fail(token.line, limits::exceeded(limits::tasks, "tasks"));
    if (edges > limits::edges) source.fail(token.line, limits::exceeded(limits::edges, "edges"));
  }
}

int DotScan::line_of(std::string_view node) const {
  const auto found = nodes_.find(node);
  return found == nodes_.end() ? 0 : found->second;
}

int DotScan::next_line_of(std::string_view from, std::string_view to) {
  const auto found = edges_.find(edge_hash(from, to));
  if (found == edges_.end()) return 0;
  auto& [first, second] = found->second;
  return second == 0 ? first : std::exchange(first, second);
}

std::string with_names_marked(std::string_view text) {
  std::string marked;
  std::size_t copied = 0;
  bool continued = false;
  for (DotTokens token(text); token.next(); continued = !token.is_name && token.text == "+") {
    if (!token.is_name || continued || !(token.text.starts_with('%') || token.text.starts_with(name_mark)))
      continue;
    const std::size_t at = token.text.data() - text.data();
    marked.append(text.substr(copied, at - copied)).push_back(name_mark);
    copied = at;
  }
  return marked.append(text.substr(copied));
}

std::string_view without_mark(std::string_view name) {
  return name.substr(name.starts_with(name_mark) ? 1 : 0);
}

bool is_dot(std::string_view text) {
  DotTokens token(text);
  if (!token.next() || (equal_ignoring_case(token.text, "strict") && !token.next())) return false;
  if (!equal_ignoring_case(token.text, "digraph") && !equal_ignoring_case(token.text, "graph")) return false;
  return token.next() && (token.is_name || token.text == "{");
}

}  // namespace ninefold::formats
