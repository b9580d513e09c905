#include "host/formats/tables/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "host/core/text.hpp"

namespace ninefold::formats {
namespace {

constexpr int rows_above_header = 30;
constexpr std::size_t most_columns = 40'000;

CsvColumn column_of(std::string_view title) {
  const std::size_t open = title.find_last_of("([");
  if (open == std::string_view::npos || open == 0 || !(title.ends_with(')') || title.ends_with(']')))
    return {std::string(title), ""};
  return {std::string(trim(title.substr(0, open))),
          std::string(trim(title.substr(open + 1, title.size() - open - 2)))};
}

bool all_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Like 12,345, which reads as twelve or as twelve thousand.
bool may_be_thousands(std::string_view number, std::size_t mark) {
  return mark >= 1 && mark <= 3 && number[0] != '0' && all_digits(number.substr(0, mark)) &&
         number.size() == mark + 4 && all_digits(number.substr(mark + 1));
}

}  // namespace

bool is_absent(std::string_view cell) {
  constexpr std::array<std::string_view, 7> spellings{"", "-", "\u2013", "\u2014", "n/a", "#n/a", "n.a."};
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
      while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
      table.columns.clear();
      for (const std::string& title : row.cells) table.columns.push_back(column_of(title));
      if (table.columns.empty() || !is_header(table.columns)) continue;
      table.header_line = row.line;
      table.rest_ = std::string_view(source.text).substr(table.rest_.data() - source.text.data());
      if (!best || table.columns.size() > best->columns.size()) best = table;
      break;
    }
  }
  return best;
}

bool is_remark(std::string_view title) {
  if (title.ends_with('s') || title.ends_with('S')) title.remove_suffix(1);
  return same_word(title, "comment") || same_word(title, "note") || same_word(title, "remark") ||
         same_word(title, "description");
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

void CsvTable::refuse_totals(const CsvRow& row) {
  const auto names_a_total = [](const std::string& cell) {
    const std::string_view word = std::string_view(cell).substr(0, cell.find(':'));
    return same_word(word, "total") || same_word(word, "totals") || same_word(word, "grand total") ||
           same_word(word, "sum") || same_word(word, "summe");
  };
  const bool named = ++rows_ > 2 && std::any_of(row.cells.begin(), row.cells.end(), names_a_total);
  sums_.resize(columns.size());
  for (std::size_t i = 0; i < sums_.size(); ++i) {
    std::string text = row.cells[i].substr(0, 32);
    std::replace(text.begin(), text.end(), ',', '.');
    double value = 0;
    std::from_chars(text.data(), text.data() + text.size(), value);

    if (named && value > 0 && std::abs(value - sums_[i]) <= 0.01 * value) {
      source_->fail(row.line,
                    "this looks like a row of totals, since its " + quote(columns[i].name) +
                        " is the sum of those above; delete it or, if it is a task, move it to the top");
    }
    sums_[i] += value;
  }
}

bool CsvTable::next(CsvRow& row) {
  while (split(row, true)) {
    if (std::all_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) { return cell.empty(); }))
      continue;
    if (row.cells.size() < columns.size()) {
      source_->fail(
          row.line,
          fmt::format(
              "the row has {} fields, but the header on line {} has {}; leave a field empty rather than out",
              row.cells.size(), header_line, columns.size()));
    }
    const auto extras = row.cells.begin() + std::ssize(columns);
    // With commas, a longer row is what a decimal comma looks like, unless the rest is blank.
    if (delimiter_ == ',' && !std::all_of(extras, row.cells.end(), is_absent)) {
      source_->fail(row.line, fmt::format("the row has {} fields, but the header has {}; if a number has a "
                                          "decimal comma, write a point, or separate with semicolons",
                                          row.cells.size(), columns.size()));
    }
    if (std::any_of(extras, row.cells.end(), [](const std::string& cell) { return !cell.empty(); }) &&
        !std::exchange(warned_of_extras_, true)) {
      source_->warn(row.line, "the row has more fields than the header; those past it are ignored");
    }
    row.cells.resize(columns.size());
    refuse_totals(row);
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
  const std::string& unit = columns[column].unit;
  return unit.empty() || end < text.size() ? text
                                           : text + " " + (unit.starts_with("1/") ? unit.substr(1) : unit);
}

void CsvTable::finish() const {
  for (std::size_t sign = 0; sign < 2; ++sign) {
    const Sighting& doubt = doubtful_[sign];
    if (doubt.line == 0) continue;
    // Commas between fields go with decimal points, and semicolons with decimal commas; tabs with either.
    const bool usual = sign == 0 ? delimiter_ == ';' : delimiter_ != ';';
    const bool contradicted = decimal_[1 - sign].line > 0 || doubtful_[1 - sign].line > 0;
    if (!(contradicted && !(usual && delimiter_ == ',')) && (usual || decimal_[sign].line > 0)) continue;
    source_->fail(doubt.line,
                  fmt::format("{} is ambiguous: its {} may be a decimal sign or a thousands separator; drop "
                              "a separator, or add a decimal, like {}0",
                              quote(doubt.text), sign == 0 ? "comma" : "point", printable(doubt.text)));
  }
}

}  // namespace ninefold::formats
