#include "host/formats/tables/preamble.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "host/core/text.hpp"
#include "host/formats/tables/unit_mentions.hpp"

namespace ninefold::formats {
namespace {

/// One figure may be a date or a version, unless the row fills the table.
bool is_row_of_data(const CsvRow& row, const std::vector<Column>& columns) {
  int figures = 0;
  for (std::size_t i = 0; i < std::min(row.cells.size(), columns.size()); ++i) {
    std::string cell = row.cells[i];
    std::replace(cell.begin(), cell.end(), ',', '.');
    figures += !columns[i].path.empty() && is_figure(cell) ? 1 : 0;
  }
  return figures > (row.cells.size() == columns.size() ? 0 : 1);
}

/// Like a row of units, but for one that is not known.
bool has_unit_over(const CsvRow& row, std::size_t column) {
  return row.cells[0].empty() && column < row.cells.size() && is_unit(row.cells[column]);
}

bool is_bare(const Column& column) { return column.title.unit.empty() && !is_unit(column.title.aside); }

bool takes_one_of(const Column& column, std::string_view keys) {
  return column.path.size() == 1 && among(column.path[0], keys);
}

std::string text_of(const CsvRow& row, const CsvTable& table) {
  return fmt::format("{}", fmt::join(row.cells, std::string(1, table.delimiter())));
}

/// A comment may give a unit in any words, so each is named while a column lacks one.
void warn_of_comments(const Source& source, const CsvTable& table, const std::vector<Column>& columns) {
  const auto lacking = std::ranges::find_if(columns, [](const Column& column) {
    return is_bare(column) &&
           (column.holds_times() || takes_one_of(column, "failure_rate permanent_rate rate data bandwidth"));
  });
  if (lacking == columns.end()) return;
  for (const CsvRow& row : table.opening_comments()) {
    source.warn(
        row.line,
        fmt::format(
            "the comment {} is skipped; if it gives the unit of {}, write that in brackets after the title",
            quote(text_of(row, table)), quote(lacking->written)));
  }
}

}  // namespace

void read_preamble(const Source& source, const CsvTable& table, std::vector<Column>& columns) {
  std::vector<Column*> bare;
  for (Column& column : columns) {
    if (column.holds_times() && is_bare(column)) bare.push_back(&column);
  }
  std::string unit;
  for (const CsvRow& row : table.above) {
    const std::string line = text_of(row, table);
    if (lower(line).starts_with("sep=") || line.starts_with("```")) continue;
    const std::string stands =
        fmt::format("{} stands above the header on line {}", quote(line), table.header_line);
    if (is_row_of_data(row, columns))
      source.fail(row.line, stands + ", but looks like a row of the table; move it down, or remove it");
    const auto refuse = [&](const Column& column) {
      source.fail(row.line, stands + " and names a unit, but " + quote(column.written) +
                                " has none; write the unit in brackets after each title");
    };
    const std::string keys = keys_of_other_units(line);
    const std::vector<UnitMention> mentions =
        bare.empty() ? std::vector<UnitMention>{} : units_mentioned(line);
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const Column& column = columns[i];
      if (column.path.empty() || !is_bare(column)) continue;
      if (takes_one_of(column, keys) || (mentions.empty() && has_unit_over(row, i))) refuse(column);
    }
    for (const UnitMention& mention : mentions) {
      if (!mention.of_all_times || (!unit.empty() && unit != mention.unit)) refuse(*bare[0]);
      unit = mention.unit;
    }
    source.warn(row.line, mentions.empty() ? stands + ", and is skipped"
                                           : fmt::format("{}, so bare times are read in {}", stands, unit));
  }
  for (Column* column : bare) column->title.unit = unit;
  warn_of_comments(source, table, columns);
}

}  // namespace ninefold::formats
