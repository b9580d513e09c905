#include "host/io/list_limits.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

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

bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }

/// Where the quoted text that opens at `at` closes.
std::size_t closing_quote(std::string_view text, std::size_t at) {
  const char mark = text[at++];
  while (at < text.size() && text[at] != mark) at += mark == '"' && text[at] == '\\' ? 2 : 1;
  return at;
}

/// The last character of the comment that opens at `at`, or `at` itself if none does.
std::size_t comment_end(std::string_view text, std::size_t at, bool yaml) {
  const std::string_view rest = text.substr(at);
  if (yaml ? rest[0] == '#' && is_blank(text[at - 1]) : rest.starts_with("//"))
    return std::min(text.find('\n', at), text.size());
  return !yaml && rest.starts_with("/*") ? std::min(text.find("*/", at + 2), text.size()) + 1 : at;
}

/// Counts the lists within the bracket that opens at `at`, in JSON or in YAML's flow style, and
/// gives the place of its end. `key` is that of the bracket itself.
std::size_t count_bracketed(const Source& source, std::size_t at, std::string_view key, bool yaml) {
  const std::string_view text = source.text;
  std::array<ListTally, limits::nesting + 1> open{};
  open[0].limit = text.size();
  std::size_t depth = 0;
  bool item_due = false;
  // Within unquoted text, a quote is a character like any other.
  std::size_t word = std::string_view::npos;
  for (; at < text.size(); ++at) {
    const char c = text[at];
    if (is_blank(c)) continue;
    if (const std::size_t end = c == '#' || c == '/' ? comment_end(text, at, yaml) : at; end != at) {
      at = end;
      continue;
    }
    if (std::exchange(item_due, false) && c != ']' && c != '}') open[depth].count(source, at);
    if (c == '[' || c == '{') {
      if (++depth == open.size()) return text.size();
      open[depth] = {key, c == '[' ? item_limit(key) : text.size()};
      item_due = true;
      key = {};
    } else if (c == ']' || c == '}') {
      if (--depth == 0) return at;
    } else if (c == ',') {
      item_due = true;
      key = {};
    } else if (c == ':' && (word == std::string_view::npos || is_blank(source.text[at + 1]))) {
      if (word != std::string_view::npos) key = text.substr(word, at - word);
    } else if (word != std::string_view::npos) {
      continue;
    } else if (c == '"' || c == '\'') {
      const std::size_t first = at + 1;
      at = closing_quote(text, at);
      key = text.substr(first, at - first);
    } else if (c == '&' || c == '!') {
      at = std::min(text.find_first_of(" \t\n,]}", at), text.size()) - 1;  // An anchor or a tag.
    } else {
      word = at;
      continue;
    }
    word = std::string_view::npos;
  }
  return text.size();
}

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
  std::size_t at = 0;
  while (at < text.size() && text[at] != '{') at = comment_end(text, at, false) + 1;
  count_bracketed(source, at, {}, false);
}

void refuse_long_yaml_lists(const Source& source) {
  const std::string_view text = source.text;
  if (text.size() < large_file) return;
  ListTally list{.limit = text.size()};
  std::size_t item_indent = 0;
  const auto opens = [](char c) { return c == '[' || c == '{'; };
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find('\n', at), text.size());
    const std::string_view line = text.substr(at, end - at);
    const std::size_t indent = line.find_first_not_of(' ');
    if (indent == std::string_view::npos || line[indent] == '#') continue;
    if (line[indent] == '-' && (indent + 1 == line.size() || line[indent + 1] == ' ')) {
      if (list.items == 0) item_indent = indent;
      if (indent == item_indent) list.count(source, at);
    } else if (list.items == 0 && list.limit != text.size() && opens(line[indent])) {
      end = count_bracketed(source, at + indent, list.key, true);
    } else if (indent == 0) {
      const std::string_view key = line.substr(0, line.find(':'));
      list = {key, item_limit(key)};
      const std::size_t value = opens(line[0]) ? 0 : line.find_first_not_of(' ', key.size() + 1);
      if (value != std::string_view::npos && opens(line[value]))
        end = count_bracketed(source, at + value, key, true);

    } else if (list.items == 0) {
      list.limit = text.size();  // The key holds a map.
    }
  }
}

}  // namespace ninefold::io
