#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/core/number.hpp"
#include "host/formats/documents/document.hpp"
#include "host/model/name_index.hpp"

namespace ninefold::formats {

/// One value of a Document. Each accessor throws InputError with file, line and element if the
/// value is not what it asks for.
class Node {
 public:
  explicit Node(const Document& document, std::uint32_t index = 0) : document_(&document), index_(index) {}

  [[nodiscard]] const Source& source() const { return document_->source(); }
  [[nodiscard]] int line() const { return source().shows_lines ? value().line : 0; }
  [[nodiscard]] std::string_view key() const { return document_->text(value().key); }
  [[nodiscard]] bool is_null() const { return value().kind == Document::Kind::null; }
  [[nodiscard]] bool is_list() const { return value().kind == Document::Kind::list; }
  [[nodiscard]] bool is_map() const { return value().kind == Document::Kind::map; }

  /// The items of a list. A key with no value counts as an empty list.
  [[nodiscard]] std::vector<Node> items() const;
  /// The values of a map, with YAML's merge key resolved. No key may stand twice.
  [[nodiscard]] std::vector<Node> entries() const;
  /// The value of a map under `key` in any letter case, merged or its own, with no check of the other keys.
  [[nodiscard]] std::optional<Node> find(std::string_view key) const;

  // For other people's formats, which may have keys that we do not know.
  /// Like `find`, but `null` counts as absent, and the key must not stand twice.
  [[nodiscard]] std::optional<Node> member(std::string_view key) const;
  [[nodiscard]] Node required(std::string_view key) const;
  [[nodiscard]] std::vector<Node> member_items(std::string_view key) const;

  [[nodiscard]] std::string_view text() const;
  [[nodiscard]] bool flag() const;
  [[nodiscard]] double number(Range range) const;
  [[nodiscard]] std::int64_t integer(std::int64_t least, std::int64_t most) const;
  [[nodiscard]] Time time(std::optional<TimeUnit> unit) const;
  [[nodiscard]] Rate rate(std::optional<TimeUnit> unit) const;
  [[nodiscard]] TimeUnit time_unit() const;
  /// The element that this value names.
  [[nodiscard]] std::size_t index_in(const NameIndex& names) const;

  /// `parse(text())`, with this value's place in the message if it throws.
  template <class Parse>
  [[nodiscard]] auto parsed(const Parse& parse) const {
    const std::string_view written = text();
    return here([&] { return parse(written); });
  }

  /// The value as one of `names`, a Names table.
  template <class Table>
  [[nodiscard]] auto choice(const Table& names) const {
    return parsed([&](std::string_view word) { return names.parse(word); });
  }

  /// Calls `action`, and puts this value's place before the message of an InputError from it.
  template <class Action>
  [[nodiscard]] auto here(const Action& action) const {
    return in_context([&] { return place(); }, action);
  }

  /// Such as "brakes.yaml:12: tasks[X].wcet".
  [[nodiscard]] std::string place() const;
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  [[nodiscard]] const Document::Value& value() const { return (*document_)[index_]; }
  [[nodiscard]] std::vector<Node> children() const;
  [[nodiscard]] bool is_merge() const { return key() == "<<" && (is_map() || is_list()); }
  /// Among a map's own keys, and then among those that it merges.
  [[nodiscard]] std::optional<Node> look_up(std::string_view key, bool once) const;
  [[nodiscard]] std::string label(std::size_t position) const;

  const Document* document_;
  std::uint32_t index_;
};

/// A map with a fixed set of keys. They are matched as by `same_word`.
class KnownKeys {
 public:
  /// Refuses any key that is not `known`, and suggests the nearest.
  KnownKeys(const Node& map, std::span<const std::string_view> known);
  KnownKeys(const Node& map, std::initializer_list<std::string_view> known)
      : KnownKeys(map, std::span(known.begin(), known.size())) {}

  [[nodiscard]] std::optional<Node> optional(std::string_view key) const;
  /// Like `optional`, but `null` counts as absent.
  [[nodiscard]] std::optional<Node> stated(std::string_view key) const;
  [[nodiscard]] Node required(std::string_view key) const;
  /// The items of a list, or none if the key is absent.
  [[nodiscard]] std::vector<Node> items(std::string_view key) const;

 private:
  Node map_;
  std::vector<std::pair<std::string_view, Node>> found_;
};

/// Refuses a file of a `format` other than the ones that this version reads.
void require_format_version(const Node& root);

}  // namespace ninefold::formats
