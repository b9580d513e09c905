#pragma once

#include "host/model/fields.hpp"

namespace ninefold {

/// Rows as data: a tree with a node for each.
struct Declared {
  enum class Shape { value, group, list, map };

  Field field{};
  Shape shape = Shape::group;
  /// Such as `tasks.firm.k`. An item has the path of its list or map.
  std::string path{};
  /// The rows of a group; or the one item of a list or map.
  std::vector<Declared> children{};
  /// Of a group's rows, each once.
  std::vector<std::string_view> names{};
  /// Of a map.
  ValueType key_type{};

  /// The rows of this group, or of the groups in this list or map.
  [[nodiscard]] const Declared& members() const {
    return shape == Shape::list || shape == Shape::map ? children[0] : *this;
  }
  /// The path of the key whose value this row gives.
  [[nodiscard]] std::string meaning() const;
  /// The first row of that name among the members, or null.
  [[nodiscard]] const Declared* find(std::string_view name) const;
};

Declared declare(FunctionRef<void(Fields&)> rows);

template <class T>
Declared declare(Rows<T> rows) {
  T blank{};
  return declare([&](Fields& row) { rows(row, blank); });
}

}  // namespace ninefold
