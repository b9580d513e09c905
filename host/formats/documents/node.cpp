#include "host/formats/documents/node.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include "host/core/text.hpp"

namespace ninefold::formats {

std::vector<Node> Node::children() const {
  std::vector<Node> nodes;
  const std::uint32_t end = index_ + value().extent;
  nodes.reserve(std::min<std::uint32_t>(value().extent - 1, 16));
  for (std::uint32_t i = index_ + 1; i < end; i += (*document_)[i].extent) nodes.emplace_back(*document_, i);
  return nodes;
}

std::vector<Node> Node::items() const {
  if (!is_list() && !is_null()) fail("a list is expected here");
  return children();
}

std::vector<Node> Node::entries() const {
  if (!is_map()) fail("a map of keys and values is expected here");
  std::vector<Node> nodes = children();
  std::vector<std::pair<std::string_view, std::uint32_t>> keys;
  keys.reserve(nodes.size());
  for (const Node& node : nodes) keys.emplace_back(node.key(), node.index_);
  std::sort(keys.begin(), keys.end());
  for (std::size_t i = 1; i < keys.size(); ++i) {
    if (keys[i - 1].first != keys[i].first) continue;
    Node(*document_, keys[i].second)
        .fail("the key stands twice, first on line " + std::to_string((*document_)[keys[i - 1].second].line));
  }

  const auto merge =
      std::find_if(nodes.begin(), nodes.end(), [](const Node& node) { return node.is_merge(); });
  if (merge == nodes.end()) return nodes;
  const std::vector<Node> bases = merge->is_list() ? merge->items() : std::vector{*merge};
  nodes.erase(merge);
  std::set<std::string_view> taken;
  for (const Node& node : nodes) taken.insert(node.key());
  for (const Node& base : bases) {
    for (const Node& node : base.entries()) {
      if (taken.insert(node.key()).second) nodes.push_back(node);
    }
  }
  return nodes;
}

std::optional<Node> Node::look_up(std::string_view key, bool once) const {
  std::optional<Node> found;
  std::optional<Node> merge;
  for (std::uint32_t i = index_ + 1; i < index_ + value().extent; i += (*document_)[i].extent) {
    const Node child(*document_, i);
    if (child.is_merge()) merge = child;
    if (!same_word(child.key(), key)) continue;
    if (!once) return child;
    if (found) child.fail("the key stands twice, first on line " + std::to_string(found->line()));
    found = child;
  }
  if (found || !merge) return found;
  for (const Node& base : merge->is_list() ? merge->children() : std::vector{*merge}) {
    if (const auto merged = base.is_map() ? base.look_up(key, once) : std::nullopt) return merged;
  }
  return std::nullopt;
}

std::optional<Node> Node::find(std::string_view key) const {
  return is_map() ? look_up(key, false) : std::nullopt;
}

std::optional<Node> Node::member(std::string_view key) const {
  if (!is_map()) fail("a map of keys and values is expected here");
  const std::optional<Node> found = look_up(key, true);
  return found && !found->is_null() ? found : std::nullopt;
}

Node Node::required(std::string_view key) const {
  if (const auto node = member(key)) return *node;
  fail("the key " + quote(key) + " is missing");
}

std::vector<Node> Node::member_items(std::string_view key) const {
  const std::optional<Node> node = member(key);
  return node ? node->items() : std::vector<Node>{};
}

std::string_view Node::text() const {
  if (is_list() || is_map())
    fail(std::string("a single value is expected here, not a ") + (is_list() ? "list" : "map"));
  if (is_null() && value().text.size == 0) fail("the value is missing");
  return document_->text(value().text);
}

bool Node::flag() const { return parsed(parse_flag); }

double Node::number(Range range) const {
  return parsed([&](std::string_view written) { return parse_number(written, range); });
}

std::int64_t Node::integer(std::int64_t least, std::int64_t most) const {
  return parsed([&](std::string_view written) { return parse_integer(written, least, most); });
}

Time Node::time(std::optional<TimeUnit> unit) const {
  return parsed([&](std::string_view written) { return parse_time(written, unit); });
}

Rate Node::rate(std::optional<TimeUnit> unit) const {
  return parsed([&](std::string_view written) { return parse_rate(written, unit); });
}

TimeUnit Node::time_unit() const { return parsed(parse_time_unit); }

std::size_t Node::index_in(const NameIndex& names) const {
  return parsed([&](std::string_view written) { return names.at(written); });
}

std::string Node::label(std::size_t position) const {
  const auto word = [&](std::string_view key) {
    const std::optional<Node> node = find(key);
    return node ? printable(document_->text(node->value().text).substr(0, 80)) : "";
  };
  for (const std::string_view key : {"name", "task", "id"}) {
    if (!word(key).empty()) return word(key);
  }
  if (!word("from").empty() && !word("to").empty()) return word("from") + " -> " + word("to");
  return "item " + std::to_string(position + 1);
}

std::string Node::place() const {
  std::string path;
  for (Node at(*document_); at.index_ != index_;) {
    const std::vector<Node> nodes = at.children();
    const auto next = std::partition_point(nodes.begin(), nodes.end(),
                                           [&](const Node& node) { return node.index_ <= index_; }) -
                      1;
    if (at.is_list()) {
      path += "[" + next->label(next - nodes.begin()) + "]";
    } else {
      path += (path.empty() ? "" : ".") + printable(next->key().substr(0, 80));
    }
    at = *next;
  }
  return ninefold::place(document_->source().name, line(), path);
}

void Node::fail(std::string_view cause) const { ninefold::fail(place(), cause); }

KnownKeys::KnownKeys(const Node& map, std::span<const std::string_view> known) : map_(map) {
  const std::vector<Node> entries = map.entries();
  found_.reserve(entries.size());
  for (const Node& entry : entries) {
    auto key = std::find(known.begin(), known.end(), entry.key());
    if (key == known.end()) {
      key = std::find_if(known.begin(), known.end(),
                         [&](std::string_view name) { return same_word(entry.key(), name); });
    }
    if (key == known.end()) entry.fail("unknown key " + quote(entry.key()) + suggestion(entry.key(), known));
    if (const auto first = optional(*key))
      entry.fail("the key stands twice, first on line " + std::to_string(first->line()));
    found_.emplace_back(*key, entry);
  }
}

std::optional<Node> KnownKeys::optional(std::string_view key) const {
  for (const auto& [name, node] : found_) {
    if (name == key) return node;
  }
  return std::nullopt;
}

std::optional<Node> KnownKeys::stated(std::string_view key) const {
  const std::optional<Node> node = optional(key);
  return node && !node->is_null() ? node : std::nullopt;
}

Node KnownKeys::required(std::string_view key) const {
  if (const auto node = optional(key)) return *node;
  map_.fail("the key " + quote(key) + " is missing");
}

std::vector<Node> KnownKeys::items(std::string_view key) const {
  const std::optional<Node> node = optional(key);
  return node ? node->items() : std::vector<Node>{};
}

void require_format_version(const Node& root) {
  const std::optional<Node> format = root.find("format");
  if (format && format->integer(1, std::numeric_limits<int>::max()) != 1) {
    format->fail("this version of ninefold reads format 1; the file needs a later one");
  }
}

}  // namespace ninefold::formats
