#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ninefold/model.hpp"

namespace ninefold::output {

/// The shortest text that reads back as the same double.
std::string exact(double number);
/// Six digits, for people.
std::string rounded(double number);

/// 1 minus a probability, with enough digits to show what it lacks to 1.
std::string complement_text(Probability bad);

/// Rounded, with the model's unit: "16 ms", "2.5e-10/ms".
std::string with_unit(const Model& model, Time time);
std::string with_unit(const Model& model, Rate rate);
/// A column title with the model's unit: "makespan (ms)", "goal (/ms)".
std::string time_title(const Model& model, std::string_view title);
std::string rate_title(const Model& model, std::string_view title);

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

class Table {
 public:
  /// Without titles, the aligned form has no head.
  explicit Table(std::vector<std::string> titles = {}) : titles_(std::move(titles)) {}

  void add(std::vector<Cell> row) { rows_.push_back(std::move(row)); }

  [[nodiscard]] std::string aligned() const;
  [[nodiscard]] std::string csv() const;

 private:
  std::vector<std::string> titles_;
  std::vector<std::vector<Cell>> rows_;
};

}  // namespace ninefold::output
