#include "host/output/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/core/text.hpp"

namespace ninefold::output {
namespace {

std::string for_csv(const Cell& cell) {
  if (cell.type == Cell::Type::flag) return cell.real != 0 ? "true" : "false";
  if (cell.type == Cell::Type::real) return std::isfinite(cell.real) ? exact(cell.real) : "";
  if (cell.type != Cell::Type::text) return cell.text;
  const bool formula = trim(cell.text).find_first_of("=+-@") == 0 || cell.text.find_first_of("\t\r'") == 0;
  const bool needs_quotes =
      formula || cell.text.find_first_of(",;\"\r\n") != std::string::npos || trim(cell.text) != cell.text;
  if (!needs_quotes) return cell.text;
  std::string text = formula ? "\"'" : "\"";
  for (const char c : cell.text) text.append(c == '"' ? 2 : 1, c);
  return text + '"';
}

}  // namespace

std::string exact(double number) { return fmt::format("{}", number); }

std::string csv_line(const std::vector<Cell>& cells) {
  std::string line;
  for (std::size_t i = 0; i < cells.size(); ++i) line.append(i > 0 ? "," : "").append(for_csv(cells[i]));
  return line + '\n';
}

std::string text_of(const Cell& cell) {
  if (cell.type == Cell::Type::none) return "-";
  if (cell.type == Cell::Type::flag) return cell.real != 0 ? "yes" : "no";
  return cell.type == Cell::Type::real ? rounded(cell.real) : printable(cell.text);
}

bool Table::is_numeric(std::size_t column) const {
  return std::ranges::any_of(rows, [&](const std::vector<Cell>& row) {
    return column < row.size() &&
           (row[column].type == Cell::Type::real || row[column].type == Cell::Type::integer);
  });
}

std::string Table::csv() const {
  std::string text = csv_line({titles.begin(), titles.end()});
  for (const std::vector<Cell>& row : rows) text += csv_line(row);
  return text;
}

}  // namespace ninefold::output
