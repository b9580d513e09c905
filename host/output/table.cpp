#include "host/output/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/core/text.hpp"

namespace ninefold::output {
namespace {

std::string for_people(const Cell& cell) {
  if (cell.type == Cell::Type::none) return "-";
  if (cell.type == Cell::Type::flag) return cell.real != 0 ? "yes" : "no";
  return cell.type == Cell::Type::real ? rounded(cell.real) : printable(cell.text);
}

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

/// The columns that a text takes in a terminal, as fmt measures them when it pads.
std::size_t display_width(const std::string& text) {
  const std::size_t bytes = text.size();
  return 2 * bytes - (fmt::formatted_size("{:<{}}", text, 2 * bytes) - bytes);
}

std::string unit_text(const Model& model, std::string_view before, std::string_view after = "") {
  return model.time_unit ? fmt::format("{}{}{}", before, to_string(*model.time_unit), after) : "";
}

}  // namespace

std::string exact(double number) { return fmt::format("{}", number); }

std::string rounded(double number) {
  if (!std::isfinite(number)) return std::isinf(number) ? "unbounded" : "-";
  if (std::abs(number) >= 1e6 && std::abs(number) < 1e9) return fmt::format("{:.0f}", number);
  if (number == 0 || std::abs(number) >= 1e-3) return fmt::format("{:.6g}", number);
  // Small probabilities compare better by exponent than by counting zeros.
  std::string text = fmt::format("{:.5e}", number);
  const std::size_t mark = text.find('e');
  const std::size_t digits_end = text.find_last_not_of('0', mark - 1) + 1;
  return text.erase(digits_end - (text[digits_end - 1] == '.' ? 1 : 0),
                    mark - digits_end + (text[digits_end - 1] == '.' ? 1 : 0));
}

std::string complement_text(Probability bad) {
  if (bad == 0) return "1";
  if (!(bad >= 1e-11)) return "1 - " + rounded(bad.value());
  return fmt::format("{:.{}f}", 1 - bad.value(), std::max(9, 4 - static_cast<int>(std::log10(bad.value()))));
}

std::string with_unit(const Model& model, Time time) { return rounded(time.value()) + unit_text(model, " "); }
std::string with_unit(const Model& model, Rate rate) { return rounded(rate.value()) + unit_text(model, "/"); }
std::string time_title(const Model& model, std::string_view title) {
  return std::string(title) + unit_text(model, " (", ")");
}
std::string rate_title(const Model& model, std::string_view title) {
  return std::string(title) + unit_text(model, " (/", ")");
}

std::string csv_line(const std::vector<Cell>& cells) {
  std::string line;
  for (std::size_t i = 0; i < cells.size(); ++i) line.append(i > 0 ? "," : "").append(for_csv(cells[i]));
  return line + '\n';
}

std::string Table::csv() const {
  std::string text = csv_line({titles_.begin(), titles_.end()});
  for (const std::vector<Cell>& row : rows_) text += csv_line(row);
  return text;
}

std::string Table::aligned() const {
  std::vector<std::vector<std::string>> lines;
  if (!titles_.empty()) lines.push_back(titles_);
  std::vector<bool> numeric(titles_.size());
  for (const std::vector<Cell>& row : rows_) {
    lines.emplace_back();
    numeric.resize(std::max(numeric.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      lines.back().push_back(for_people(row[i]));
      if (!titles_.empty() && (row[i].type == Cell::Type::real || row[i].type == Cell::Type::integer))
        numeric[i] = true;
    }
  }
  std::vector<std::size_t> widths(numeric.size());
  for (const std::vector<std::string>& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) widths[i] = std::max(widths[i], display_width(line[i]));
  }
  std::string text;
  for (const std::vector<std::string>& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      const std::string padding(widths[i] - display_width(line[i]), ' ');
      text += (i > 0 ? "  " : "") + (numeric[i] ? padding + line[i] : line[i] + padding);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace ninefold::output
