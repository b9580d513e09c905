#include "host/formats/tables/preamble.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "host/core/text.hpp"
#include "host/model/unit_conversion.hpp"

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

struct UnitMention {
  std::string unit;
  /// As in "Unit: us" and "times in us".
  bool of_all_times;
};

std::vector<UnitMention> units_mentioned(const std::string& line) {
  std::vector<UnitMention> found;
  const std::vector<std::string> parts = title_words(line);
  std::string_view subject = parts.size() == 1 || (parts.size() == 2 && parts[0] == "in") ? "times" : "";
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::string& word = parts[i];
    const bool of_all = among(subject, "time times timings unit units timeunit values all einheit zeiten");
    const bool of_time = time_unit_named(word).has_value();
    const bool announced = of_all || (i > 0 && parts[i - 1] == "in");
    // "10 ms" is a figure, and "MS" or "second" may be anything.
    const bool plain = of_time && word.size() > 1 && word.ends_with('s') && !is_figure(subject) &&
                       line.find(word) != std::string::npos;
    if (plain || (announced && (of_time || among(word, "ticks cycles")))) found.push_back({word, of_all});
    if (!among(word, "in is are")) subject = word;
  }
  return found;
}

bool is_bare(const Column& column) { return column.title.unit.empty() && !is_unit(column.title.aside); }

/// The keys that take a unit which the line names, other than one of time.
std::string keys_of_other_units(const std::string& line) {
  std::string keys;
  const std::vector<std::string> parts = title_words(line);
  const std::string small = lower(line);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::string& word = parts[i];
    const std::string before = i > 0 ? parts[i - 1] : "";
    const bool per_time = time_unit_named(word) || among(word, "year yr");
    if (per_time && (before == "per" || small.find("/" + word) != std::string::npos))
      keys += " failure_rate permanent_rate rate bandwidth";
    // "100 Hz" and "32 bit" are figures.
    if (is_figure(before)) continue;
    if (among(word, "hz khz hertz")) keys += " period";
    if (among(word, "fit fits"))
      keys += " failure_rate permanent_rate rate failure_per_hour max_failure_per_hour";
    // The hump of "kB" parts it into two words.
    const std::string size = among(before, "k ki mi gi") ? before + word : word;
    if (!among(size, "b byte bytes") && is_data_unit(size)) keys += " data bandwidth";
  }
  return keys;
}

}  // namespace

void read_preamble(const Source& source, const CsvTable& table, std::vector<Column>& columns) {
  std::vector<Column*> bare;
  for (Column& column : columns) {
    if (column.holds_times() && is_bare(column)) bare.push_back(&column);
  }
  std::string unit;
  for (const CsvRow& row : table.above) {
    const std::string line = fmt::format("{}", fmt::join(row.cells, std::string(1, table.delimiter())));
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
    for (const Column& column : columns) {
      if (column.path.size() == 1 && among(column.path[0], keys) && is_bare(column)) refuse(column);
    }
    const std::vector<UnitMention> mentions =
        bare.empty() ? std::vector<UnitMention>{} : units_mentioned(line);
    for (const UnitMention& mention : mentions) {
      if (!mention.of_all_times || (!unit.empty() && unit != mention.unit)) refuse(*bare[0]);
      unit = mention.unit;
    }
    source.warn(row.line, mentions.empty() ? stands + ", and is skipped"
                                           : fmt::format("{}, so bare times are read in {}", stands, unit));
  }
  for (Column* column : bare) column->title.unit = unit;
}

}  // namespace ninefold::formats
