#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/model/quantity_text.hpp"

namespace ninefold::output {

/// The shortest text that reads back as the same double.
std::string exact(double number);

/// One value of a table. It knows its type, so that it can be shown to people or written as CSV.
struct Cell {
  enum class Type { none, text, real, integer, flag };

  Type type = Type::none;
  std::string text;
  double real = 0;

  Cell() = default;
  Cell(std::string value) : type(Type::text), text(std::move(value)) {}
  Cell(std::string_view value) : Cell(std::string(value)) {}
  Cell(const char* value) : Cell(std::string(value)) {}
  Cell(double value) : type(Type::real), real(value) {}
  Cell(bool value) : type(Type::flag), real(value ? 1 : 0) {}
  template <std::integral Integer>
  Cell(Integer value) : type(Type::integer), text(std::to_string(value)) {}
  template <class Kind>
  Cell(Quantity<Kind> value) : Cell(value.value()) {}
  template <class T>
  Cell(const std::optional<T>& value) : Cell(value ? Cell(*value) : Cell()) {}
};

/// One line of CSV, with its line end. Numbers are exact. A text that a spreadsheet would run as a
/// formula gets an apostrophe before it.
std::string csv_line(const std::vector<Cell>& cells);

/// The cell for people.
std::string text_of(const Cell& cell);

struct Table {
  Table() = default;
  explicit Table(std::vector<std::string> column_titles) : titles(std::move(column_titles)) {}
  Table(std::initializer_list<std::string> column_titles) : titles(column_titles) {}

  std::vector<std::string> titles;
  /// A row may end early.
  std::vector<std::vector<Cell>> rows;

  void add(std::vector<Cell> row) { rows.push_back(std::move(row)); }
  [[nodiscard]] bool is_numeric(std::size_t column) const;
  [[nodiscard]] std::string csv() const;
};

/// Figures, as pairs of title and value.
using Facts = std::vector<std::pair<std::string, std::string>>;

}  // namespace ninefold::output
