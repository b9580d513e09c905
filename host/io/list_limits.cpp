#include "host/io/list_limits.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"

namespace ninefold::io {
namespace {

/// Below this size the parser is quick enough.
constexpr std::size_t large_file = 2 << 20;

struct ListTally {
  std::string_view key{};
  std::size_t limit = 0;
  std::size_t items = 0;

  void count(const Source& source, std::size_t at) {
    if (++items <= limit) return;
    const auto line = std::count(source.text.data(), source.text.data() + at, '\n');
    source.fail(static_cast<int>(line) + 1, limits::exceeded(limit, lower(key)));
  }
};

}  // namespace

std::size_t item_limit(std::string_view key) {
  if (equal_ignoring_case(key, "tasks") || key == "jobs") return limits::tasks;
  if (equal_ignoring_case(key, "edges") || key == "dependencies") return limits::edges;
  if (equal_ignoring_case(key, "processors")) return limits::processors;
  return std::numeric_limits<std::size_t>::max();
}

void refuse_long_json_lists(const Source& source) {
  const std::string_view text = source.text;
  if (text.size() < large_file) return;
  std::array<ListTally, limits::nesting + 1> open{};
  std::size_t depth = 0;
  std::string_view last_string;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '"') {
      const std::size_t first = ++at;
      while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
      last_string = text.substr(first, at - first);
    } else if (c == ',' && depth > 0) {
      open[depth].count(source, at);
      last_string = {};
    } else if (c == '[' || c == '{') {
      if (++depth == open.size()) return;
      open[depth] = {last_string, c == '[' ? item_limit(last_string) : text.size(), 1};
    } else if (c == ']' || c == '}') {
      if (depth-- == 0) return;
    } else if (c == '/') {
      return;  // A comment.
    }
  }
}

void refuse_long_yaml_lists(const Source& source) {
  const std::string_view text = source.text;
  if (text.size() < large_file) return;
  ListTally list{.limit = text.size()};
  std::size_t item_indent = 0;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find('\n', at), text.size());
    const std::string_view line = text.substr(at, end - at);
    const std::size_t indent = line.find_first_not_of(' ');
    if (indent == std::string_view::npos || line[indent] == '#') continue;
    if (line[indent] == '-' && (indent + 1 == line.size() || line[indent + 1] == ' ')) {
      if (list.items == 0) item_indent = indent;
      if (indent == item_indent) list.count(source, at);
    } else if (indent == 0) {
      const std::string_view key = line.substr(0, line.find(':'));
      list = {key, item_limit(key)};
    } else if (list.items == 0) {
      list.limit = text.size();  // The key holds a map.
    }
  }
}

}  // namespace ninefold::io
