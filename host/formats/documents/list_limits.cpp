#include "host/formats/documents/list_limits.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"

namespace ninefold::formats {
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

/// Whether a quote opens a quoted text in YAML, by what stands before it since the last bracket or comma.
bool opens_quoted(std::string_view before) {
  if (before.empty() || before.ends_with(": ")) return true;
  const std::string_view rest = trim(before);
  const std::string_view word = rest.substr(rest.find_last_of(" \t\n") + 1);
  const bool spaced = is_blank(before.back());
  return rest.empty() || rest == ":" ||
         (spaced && (word.ends_with(':') || word.starts_with('&') || word.starts_with('!')));
}

/// The key of the value that follows, from the last quoted text and what has stood since.
std::string_view key_before(std::string_view quoted, std::string_view since) {
  const std::string_view rest = trim(since);
  return rest == ":" ? quoted : rest.ends_with(':') ? rest.substr(0, rest.size() - 1) : "";
}

/// Or may do so, after a comment.
bool ends_list(std::string_view rest) {
  const std::size_t next = rest.find_first_not_of(" \t\n");
  return next == std::string_view::npos || rest[next] == ']' || rest[next] == '#';
}

constexpr std::array<bool, 256> marks = [] {
  std::array<bool, 256> table{};
  for (const char c : std::string_view("[]{},\"'#/")) table[c] = true;
  return table;
}();

/// The end of the map that opens at `at`, if it is short and plainly holds no list; else `at`. Nearly all
/// of a large file is such maps.
std::size_t record_end(std::string_view text, std::size_t at, bool yaml) {
  constexpr unsigned doubt = 1U << 16U;
  static constexpr std::array<unsigned, 256> weights = [] {
    std::array<unsigned, 256> table{};
    for (const char c : std::string_view("[]{'#/\\")) table[c] = doubt;
    table['"'] = 1;
    return table;
  }();
  const std::string_view near = text.substr(at + 1, 1024);
  const std::size_t length = near.find('}');
  if (length == std::string_view::npos) return at;
  unsigned sum = 0;
  for (const char c : near.substr(0, length)) sum += weights[static_cast<unsigned char>(c)];
  return sum == 0 || (!yaml && sum < doubt && sum % 2 == 0) ? at + 1 + length : at;
}

/// Counts the lists within the bracket that opens at `at`, in JSON or in YAML's flow style, and
/// gives the place of its end. `key` is that of the bracket itself.
std::size_t count_bracketed(const Source& source, std::size_t at, std::string_view key, bool yaml) {
  const std::string_view text = source.text;
  std::array<ListTally, limits::nesting + 1> open{};
  std::size_t depth = 0;
  std::string_view quoted;
  for (std::size_t plain = at; at < text.size(); ++at) {
    const char c = text[at];
    if (!marks[static_cast<unsigned char>(c)]) continue;
    const std::string_view since(text.data() + plain, at - plain);
    if (c == '"' || c == '\'') {
      if (yaml && !opens_quoted(since)) continue;
      const std::size_t first = at + 1;
      at = closing_quote(text, at);
      quoted = {text.data() + first, std::min(at, text.size()) - first};
    } else if (c == ',') {
      // YAML allows a comma after the last item.
      ListTally& list = open[depth];
      if (list.items < list.limit || !ends_list(text.substr(at + 1))) list.count(source, at);
    } else if (const std::size_t last = c == '{' && depth > 0 ? record_end(text, at, yaml) : at; last != at) {
      at = last;
    } else if (c == '[' || c == '{') {
      if (++depth == open.size()) break;
      if (c == '[' && depth > 1) key = key_before(quoted, since);
      open[depth] = {key, c == '[' ? item_limit(key) : text.size(), 1};
    } else if (c == ']' || c == '}') {
      if (--depth == 0) return at;
    } else if (const std::size_t end = comment_end(text, at, yaml); end != at) {
      at = end;
    } else {
      continue;
    }
    plain = at + 1;
  }
  return text.size();
}

}  // namespace

std::size_t item_limit(std::string_view key) {
  if (equal_ignoring_case(key, "tasks") || key == "jobs" || key == "nodes") return limits::tasks;
  if (equal_ignoring_case(key, "edges") || key == "dependencies" || key == "links") return limits::edges;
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

}  // namespace ninefold::formats
