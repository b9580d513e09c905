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

/// Whether a line counts times in steps of a figure, as "Times in 0.1 ms" and "1 tick = 10 ms" do.
bool names_a_step(const std::vector<std::string>& parts) {
  bool announced = false;
  bool counted = false;
  std::string_view subject;
  for (const std::string& word : parts) {
    const std::size_t digits = number_length(word);
    if (announced && (counted || digits > 0) && time_unit_named(word.substr(digits))) return true;
    counted = digits == word.size();
    if (counted || among(word, "of is are")) continue;
    announced =
        among(word, "unit units tick ticks step steps multiples base timebase resolution lsb einheit x") ||
        (word == "in" && (subject.empty() || among(subject,
                                                   "time times timings values all zeiten wcet "
                                                   "wcets period periods deadline deadlines")));
    subject = word;
  }
  return false;
}

/// Whether a factor follows a unit of time, as in "ms x 10", "ms/10" and "ms, scaled by 10".
bool scales_a_unit(const std::string& line, const std::vector<std::string>& parts) {
  std::string tight = lower(line);
  std::erase(tight, ' ');
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) {
    if (!time_unit_named(parts[i])) continue;
    if (among(parts[i + 1], "scaled divided multiplied")) return true;
    for (const std::string_view sign : {"x", "*", "/"}) {
      const std::string lead = parts[i] + std::string(sign);
      const std::size_t at = tight.find(lead);
      if (at != std::string::npos && all_digits(tight.substr(at + lead.size(), 1))) return true;
    }
  }
  return false;
}

/// Like a row of units, but for one that is not known.
bool has_unit_over(const CsvRow& row, std::size_t column) {
  return row.cells[0].empty() && column < row.cells.size() && is_unit(row.cells[column]);
}

std::vector<UnitMention> units_mentioned(const std::string& line) {
  std::vector<UnitMention> found;
  const std::vector<std::string> parts = title_words(line);
  if (names_a_step(parts) || scales_a_unit(line, parts)) return {{"", false}};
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
    // A factor may stand between, as in "per million hours".
    const bool after_per = before == "per" || small.find("/" + word) != std::string::npos ||
                           (i > 1 && parts[i - 2] == "per") || (i > 2 && parts[i - 3] == "per");
    const std::optional<TimeUnit> time = time_unit_named(word);
    if (after_per && (time || among(word, "year years yr")))
      keys += " failure_rate permanent_rate rate bandwidth";
    if (after_per && (time == TimeUnit::s || time == TimeUnit::min)) keys += " period";
    // "100 Hz" and "32 bit" are figures.
    if (is_figure(before)) continue;
    if (among(word, "hz khz hertz rpm")) keys += " period";
    if (among(word, "fit fits"))
      keys += " failure_rate permanent_rate rate failure_per_hour max_failure_per_hour";
    // The hump of "kB" parts it into two words.
    const std::string size = among(before, "k ki mi gi") ? before + word : word;
    if (!among(size, "b byte bytes") && is_data_unit(size)) keys += " data bandwidth";
    if (word == "words") keys += " data bandwidth";
  }
  if (small.find("in %") != std::string::npos || small.find("percent") != std::string::npos)
    keys += " beta coverage";
  return keys;
}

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
