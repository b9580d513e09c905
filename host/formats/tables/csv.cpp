#include "host/formats/tables/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/formats/columns/title.hpp"

namespace ninefold::formats {
namespace {

constexpr int rows_above_header = 30;
constexpr std::size_t most_columns = 40'000;

/// Like 12,345, which reads as twelve or as twelve thousand.
bool may_be_thousands(std::string_view number, std::size_t mark) {
  const std::size_t signs = number.find_first_not_of("+-");
  number.remove_prefix(signs);
  mark -= signs;
  return mark >= 1 && mark <= 3 && number[0] != '0' && all_digits(number.substr(0, mark)) &&
         number.size() == mark + 4 && all_digits(number.substr(mark + 1));
}

/// Or a rule, as under the header of a table in Markdown.
bool is_blank_row(const CsvRow& row) {
  return std::all_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
    return cell.empty() || (cell.size() > 2 && cell.find_first_not_of("-=:") == std::string::npos);
  });
}

/// Empty if this is no row of units.
std::vector<std::string> units_in(std::vector<std::string> cells) {
  bool any = false;
  for (std::string& cell : cells) {
    const bool bracketed = cell.size() > 1 && cell.find_first_of("([") == 0;
    if (bracketed) cell = std::string(trim(std::string_view(cell).substr(1, cell.size() - 2)));
    if (is_absent(cell) || among(squeezed(cell), "unit units einheit text string int") ||
        (bracketed && cell == "1"))
      cell.clear();
    if (!cell.empty() && !is_unit(cell)) return {};
    // A first cell alone is the name of a task, such as `s`.
    any = any || (!cell.empty() && &cell != cells.data());
  }
  // An edge may join the tasks `s` and `d`, or `MS` and `GB`.
  if (!any || !(cells[0].empty() || cells[0] == cells[1])) return {};
  return cells;
}

}  // namespace

bool is_absent(std::string_view cell) {
  constexpr std::array<std::string_view, 6> spellings{"", "-", "\u2013", "\u2014", "n/a", "n.a."};
  return std::any_of(spellings.begin(), spellings.end(),
                     [&](std::string_view spelling) { return equal_ignoring_case(cell, spelling); });
}

std::optional<CsvTable> CsvTable::find(const Source& source, const IsHeader& is_header) {
  std::optional<CsvTable> best;
  for (const char delimiter : {',', ';', '\t', '|'}) {
    CsvTable table(source, delimiter);
    // A header lies near the top, so a large file of another format costs nothing here.
    table.rest_ = table.rest_.substr(0, std::size_t{1} << 20);
    for (CsvRow row; table.line_ <= rows_above_header && table.split(row, false);) {
      table.header_fields_ = row.cells.size();
      while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
      if (row.cells.empty() || !is_header(row.cells)) {
        if (!is_blank_row(row)) table.above.push_back(row);
        continue;
      }
      table.titles = row.cells;
      table.header_line = row.line;
      table.rest_ = std::string_view(source.text).substr(table.rest_.data() - source.text.data());
      if (!best || table.titles.size() > best->titles.size()) best = table;
      break;
    }
  }
  if (best) best->take_row_of_units();
  return best;
}

void CsvTable::take_row_of_units() {
  CsvTable ahead = *this;
  CsvRow row;
  while (ahead.split(row, false) && is_blank_row(row)) continue;
  if (std::vector<std::string> under = units_in(row.cells); !under.empty()) {
    *this = std::move(ahead);
    units = std::move(under);
    return;
  }
  // Two cells such as `Unit,us` speak of the whole table.
  if (!above.empty() && (above.back().cells.size() > 2 || above.back().cells[0].empty())) {
    units = units_in(above.back().cells);
    if (!units.empty()) above.pop_back();
  }
}

std::vector<CsvRow> CsvTable::sample() const {
  CsvTable ahead = *this;
  std::vector<CsvRow> rows;
  for (CsvRow row; ahead.line_ < line_ + 100 && ahead.split(row, false);) {
    if (row.cells.size() >= titles.size() && !is_blank_row(row)) rows.push_back(row);
  }
  return rows;
}

void CsvTable::enforce_limit(std::size_t limit, std::string_view what) const {
  if (rest_.size() / 2 < limit) return;
  std::size_t rows = 0;
  int line = line_;
  for (std::string_view rest = rest_; !rest.empty(); ++line) {
    std::size_t end = std::min(rest.find('\n'), rest.size());
    // A quoted cell may hold line ends.
    for (std::size_t open = rest.substr(0, end).find('"'); open != std::string_view::npos;) {
      const std::size_t close = rest.find('"', open + 1);
      if (close == std::string_view::npos) return;
      if (close > end) {
        line += static_cast<int>(std::count(rest.begin() + end, rest.begin() + close, '\n'));
        end = std::min(rest.find('\n', close), rest.size());
      }
      open = rest.substr(0, end).find('"', close + 1);
    }
    const std::size_t first = rest.substr(0, end).find_first_not_of(" \t,;|\"");
    if (first != std::string_view::npos && rest[first] != '#' && ++rows > limit)
      source_->fail(line, limits::exceeded(limit, what));
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
}

bool CsvTable::split(CsvRow& row, bool strict) {
  if (rest_.empty()) return false;
  row.line = line_;
  row.cells.clear();
  const std::array ends{delimiter_, '\n'};
  for (bool more = true; more;) {
    std::string& cell = row.cells.emplace_back();
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    for (bool first = true; rest_.starts_with('"'); first = false) {
      const std::size_t close = rest_.find('"', 1);
      if (close == std::string_view::npos && strict)
        source_->fail(line_, "a quote opens here, and is never closed");
      if (close == std::string_view::npos) return false;
      cell.append(first ? "" : "\"").append(rest_.substr(1, close - 1));
      line_ += static_cast<int>(std::count(rest_.begin(), rest_.begin() + close, '\n'));
      rest_.remove_prefix(close + 1);
    }
    const std::size_t end = std::min(rest_.find_first_of(ends.data(), 0, ends.size()), rest_.size());
    cell = std::string(trim(cell.append(rest_.substr(0, end))));
    more = end < rest_.size() && rest_[end] == delimiter_;
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    if (row.cells.size() > most_columns && strict)
      source_->fail(row.line, "the row is over the limit of 40000 columns");
    if (row.cells.size() > most_columns) return false;
  }
  ++line_;
  return true;
}

void CsvTable::check_length(const CsvRow& row) {
  if (row.cells.size() < titles.size()) {
    source_->fail(
        row.line,
        fmt::format(
            "the row has {} fields, but the header on line {} has {}; leave a field empty rather than out",
            row.cells.size(), header_line, titles.size()));
  }
  const auto extras = row.cells.begin() + std::ssize(titles);
  // With commas, a longer row is what a decimal comma looks like.
  if (delimiter_ == ',' && !std::all_of(extras, row.cells.end(), is_absent)) {
    source_->fail(row.line, fmt::format("the row has {} fields, but the header has {}; if a number has a "
                                        "decimal comma, write a point, or separate with semicolons",
                                        row.cells.size(), titles.size()));
  }
  if (std::any_of(extras, row.cells.end(), [](const std::string& cell) { return !cell.empty(); }) &&
      !std::exchange(warned_of_extras_, true)) {
    source_->warn(row.line, "the row has more fields than the header; those past it are ignored");
  }
  least_fields_ = std::min(least_fields_, row.cells.size());
  const auto one_number = [](const std::string& a, const std::string& b) {
    return all_digits(a) && all_digits(b);
  };
  if (delimiter_ == ',' && row.cells.size() > std::max(header_fields_, long_row_.cells.size()) &&
      std::adjacent_find(row.cells.begin(), extras, one_number) != extras)
    long_row_ = row;
}

bool CsvTable::is_comment(const CsvRow& row) const {
  return (row.cells[0].starts_with('#') || row.cells[0] == "```") && row.cells.size() < titles.size();
}

std::vector<CsvRow> CsvTable::opening_comments() const {
  CsvTable ahead = *this;
  std::vector<CsvRow> rows;
  for (CsvRow row; ahead.line_ < line_ + rows_above_header && ahead.split(row, false);) {
    if (is_blank_row(row)) continue;
    if (!is_comment(row)) break;
    rows.push_back(row);
  }
  return rows;
}

bool CsvTable::next(CsvRow& row) {
  while (split(row, true)) {
    if (is_comment(row) || is_blank_row(row)) continue;
    check_length(row);
    row.cells.resize(titles.size());
    return true;
  }
  return false;
}

std::string CsvTable::number(const CsvRow& row, std::size_t column) {
  std::string text = row.cells[column];
  const std::size_t end = std::min(text.find_first_not_of("0123456789+-.,eE"), text.size());
  const std::size_t mark = text.find_first_of(",.");
  if (mark < end && text.find_first_of(",.", mark + 1) >= end) {
    const std::size_t sign = text[mark] == ',' ? 0 : 1;
    Sighting& first =
        (may_be_thousands(std::string_view(text).substr(0, end), mark) ? doubtful_ : decimal_)[sign];
    if (first.line == 0) first = {row.line, text};
    text[mark] = '.';
  }
  return text;
}

void CsvTable::finish() const {
  // A decimal comma pushes an empty last cell past the header. Some programs end every row with a comma.
  if (long_row_.line > 0) {
    const std::string cause = fmt::format(
        "the row has {} fields, but the header has {}; if a number has a decimal comma, write a point, or "
        "else drop the comma at the end",
        long_row_.cells.size(), header_fields_);
    if (long_row_.cells.size() > least_fields_) source_->fail(long_row_.line, cause);
    source_->warn(long_row_.line, cause);
  }
  for (std::size_t sign = 0; sign < 2; ++sign) {
    const Sighting& doubt = doubtful_[sign];
    if (doubt.line == 0) continue;
    // Commas between fields go with decimal points, and semicolons with decimal commas; tabs with either.
    const bool usual = sign == 0 ? delimiter_ == ';' : delimiter_ != ';';
    const bool contradicted = decimal_[1 - sign].line > 0 || doubtful_[1 - sign].line > 0;
    if (!(contradicted && !(usual && delimiter_ == ',')) && (usual || decimal_[sign].line > 0)) continue;
    // Three digits follow the sign, and perhaps a unit.
    const std::size_t mark = doubt.text.find_first_of(",.");
    source_->fail(
        doubt.line,
        fmt::format("{} is ambiguous: its {} may be a thousands separator or a decimal sign; write {} "
                    "for the one, or {} for the other",
                    quote(doubt.text), sign == 0 ? "comma" : "point",
                    quote(std::string(doubt.text).erase(mark, 1)),
                    quote(std::string(doubt.text).insert(mark + 4, "0"))));
  }
}

}  // namespace ninefold::formats
