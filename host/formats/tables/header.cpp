#include "host/formats/tables/header.hpp"

#include <algorithm>
#include <set>

#include "host/core/text.hpp"
#include "host/formats/tables/preamble.hpp"
#include "host/formats/tables/processor_column.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::formats {
namespace {

using Path = std::vector<std::string>;

bool is_level(std::string_view word) { return among(lower(word), "a b c d qm"); }

std::optional<std::string> one_named(std::string_view title, std::span<const std::string_view> names) {
  if (std::find(names.begin(), names.end(), title) != names.end()) return std::string(title);
  const auto alike = [&](std::string_view name) { return same_word(name, title); };
  if (std::count_if(names.begin(), names.end(), alike) != 1) return std::nullopt;
  return std::string(*std::find_if(names.begin(), names.end(), alike));
}

/// The keys that a title such as `P1`, `wcet P1`, `firm.m` or `A cost` leads through. Empty if it is none
/// such.
Path nested_path(std::string_view title, const ListShape& shape) {
  const std::string map_key(shape.map_key);
  if (const auto place = one_named(title, shape.places)) return {map_key, *place};
  if (!map_key.empty() && lower(title).starts_with(map_key) && title.find_first_of(" ._") == map_key.size()) {
    const std::string_view rest = title.substr(map_key.size() + 1);
    if (const auto place = one_named(rest.substr(lower(rest).starts_with("on ") ? 3 : 0), shape.places))
      return {map_key, *place};
  }
  Path parts(1);
  for (const char c : title) {
    if (c == '.' || (c == ' ' && title.find('.') == std::string_view::npos)) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  if (parts.size() < 2 || parts.size() > 4 || parts.back().empty()) return {};
  // "A cost", "cost A", "A.wcet.u1" and "A u1" all belong to a level.
  if (shape.listing.name == "tasks") {
    if (is_level(parts[1]) && among(lower(parts[0]), "cost wcet")) std::swap(parts[0], parts[1]);
    if (const auto place = one_named(parts[1], shape.places);
        place && is_level(parts[0]) && parts.size() == 2)
      parts = {parts[0], "wcet", *place};
    if (is_level(parts[0]) && among(lower(parts[1]), "cost wcet")) {
      parts[1] = lower(parts[1]);
      parts.insert(parts.begin(), "levels");
    }
  }
  const std::optional<std::string> key = one_named(parts[0], shape.nested);
  if (!key) return {};
  parts[0] = *key;
  return parts;
}

Column table_column(const std::string& written, const Title& title, const ListShape& shape,
                    ColumnFlags* flags) {
  Column column = column_named(written, title, shape.listing, flags);
  if (column.flagged || (column.path.size() == 1 && same_word(written, column.path[0]))) return column;
  // A processor's name may end like a unit, and go before a symbol such as C.
  if (const auto place = one_named(written, shape.places))
    return {written, {written}, {}, {std::string(shape.map_key), *place}};
  if (const auto place = one_named(title.aside, shape.places);
      place && column.is(shape.map_key) && !column.title.aside.empty())
    return {written,
            {.stem = title.stem, .unit = title.unit, .reciprocal = title.reciprocal},
            {},
            {std::string(shape.map_key), *place}};
  Path path = nested_path(title.stem, shape);
  // "WCET C" and "ASIL level" have a plainer meaning.
  const bool plain = !column.path.empty() && !path.empty() && path[0] != shape.map_key && path[0] != "levels";
  return path.empty() || plain ? column : Column{written, title, {}, std::move(path)};
}

std::vector<Column> table_columns(const std::vector<std::string>& titles,
                                  const std::vector<std::string>& units, const ListShape& shape,
                                  ColumnFlags* flags) {
  const bool has_maximum = std::any_of(titles.begin(), titles.end(), [](const std::string& title) {
    return lower(title).find("(max)") != std::string::npos || lower(title).find("[max]") != std::string::npos;
  });
  std::vector<Column> columns;
  columns.reserve(titles.size());
  for (std::size_t i = 0; i < titles.size(); ++i) {
    const bool has_unit = i < units.size() && !units[i].empty();
    columns.push_back(table_column(titles[i], parse_title(titles[i], has_maximum), shape, flags));
    Column& column = columns.back();
    if (!has_unit || !column.title.unit.empty()) continue;
    const Title given = parse_title("x (" + units[i] + ")");
    column.title.unit = given.unit;
    column.title.reciprocal = given.reciprocal;
    if (given.unit.empty()) column.title.aside = given.aside;
    // It is the unit that makes a period of a rate.
    if (column.path.empty() && hertz_in(given.aside))
      column = table_column(titles[i], column.title, shape, flags);
  }
  // The corner of a table is often left blank.
  if (!titles.empty() && titles[0].empty() && shape.listing.keys.front() == "name")
    columns[0] = {"", {"name"}, {"name", Bearing::none, Fit::loose, 5000}, {"name"}};
  return columns;
}

Column* titled(std::vector<Column>& columns, std::string_view stem) {
  const auto found = std::find_if(columns.begin(), columns.end(), [&](const Column& column) {
    return !column.flagged && same_word(column.title.stem, stem);
  });
  return found == columns.end() ? nullptr : &*found;
}

/// Priorities in words, levels in numbers and a `size` of "large" are not what our keys hold.
void leave_foreign_values(std::vector<Column>& columns, const CsvTable& table, const ListShape& shape) {
  const std::vector<CsvRow> rows = table.sample();
  for (std::size_t i = 0; i < columns.size(); ++i) {
    Column& column = columns[i];
    if (column.is("processor") && !column.flagged) leave_unless_processors(column, rows, i, shape.processors);
    const bool levels = column.is("criticality");
    if (column.flagged ||
        !(levels || column.is("priority") || (column.is("wcet") && column.meaning.fit == Fit::loose)))
      continue;
    const auto filled = [&](const CsvRow& row) { return !is_absent(row.cells[i]); };
    const auto fits = [&](const CsvRow& row) {
      return filled(row) &&
             (levels ? among(lower(row.cells[i]), "lo hi low high l h") : starts_like_number(row.cells[i]));
    };
    if (std::any_of(rows.begin(), rows.end(), filled) && std::none_of(rows.begin(), rows.end(), fits))
      column.leave_unread(Bearing::unknown);
  }
}

/// Some columns of tasks mean one thing or another by those beside them.
void settle_task_columns(std::vector<Column>& columns) {
  Column* level = titled(columns, "level");
  Column* cost = titled(columns, "cost");
  if (level != nullptr && cost != nullptr) {
    *level = {level->written, level->title, {}, {"level"}};
    *cost = {cost->written, cost->title, {}, {"cost"}};
  }
  const auto is_arrival = [](const Column& column) { return column.is("arrival"); };
  const bool has_period = column_for(columns, "period") != nullptr;
  Column* job = column_for(columns, "job");
  // The rows of a job set are single jobs, whose times count from 0 and not from their release.
  const bool job_set = job != nullptr && column_for(columns, "name") != nullptr &&
                       (!has_period || std::any_of(columns.begin(), columns.end(), is_arrival));
  if (job_set) job->meaning.key = {};
  if (job != nullptr && !job_set)
    *job = {job->written, job->title, {"name", Bearing::none, Fit::usual, 1900}, {"name"}};
  const bool periodic = has_period && !job_set;
  const bool one_arrival = std::count_if(columns.begin(), columns.end(), is_arrival) == 1;
  for (Column& column : columns) {
    if (column.flagged) continue;
    if (is_arrival(column) && periodic && one_arrival) {
      column.meaning = {"offset", Bearing::timing, Fit::loose, 5000};
      column.path = {"offset"};
    }
    if (is_arrival(column) || (job_set && column.is("deadline"))) column.leave_unread(Bearing::timing);
    if (job_set && column.is("priority")) column.leave_unread(Bearing::unknown);
  }
}

}  // namespace

std::optional<CsvTable> find_table(const Source& source, const ListShape& shape, ColumnFlags* flags) {
  return CsvTable::find(source, [&](const std::vector<std::string>& titles) {
    const std::vector<Column> columns = table_columns(titles, {}, shape, flags);
    std::set<Path> known;
    for (const Column& column : columns) {
      if (!column.path.empty()) known.insert(column.path);
    }
    // A title above the header may be one of our words too.
    const bool own = columns[0].path.size() == 1 && same_word(titles[0], columns[0].path[0]);
    const auto filled =
        std::count_if(titles.begin(), titles.end(), [](const std::string& title) { return !title.empty(); });
    const bool all_titles = std::none_of(titles.begin(), titles.end(), [](const std::string& title) {
      return title.find_first_not_of("0123456789.,") == std::string::npos && !title.empty();
    });
    return known.size() > 1 || (own && all_titles && (filled > 1 || columns[0].is("name")));
  });
}

std::vector<Column> read_header(const Source& source, const CsvTable& table, const ListShape& shape,
                                ColumnFlags* flags) {
  std::vector<Column> columns = table_columns(table.titles, table.units, shape, flags);
  if (shape.listing.name == "tasks") {
    settle_task_columns(columns);
    leave_foreign_values(columns, table, shape);
  }
  settle_columns(columns, shape.listing, source, table.header_line);
  const bool by_place = std::any_of(columns.begin(), columns.end(), [&](const Column& column) {
    return column.path.size() == 2 && column.path[0] == shape.map_key;
  });
  for (std::size_t i = 0; i < columns.size(); ++i) {
    Column& column = columns[i];
    const auto own = time_unit_named(column.title.unit);
    const auto in_row = time_unit_named(i < table.units.size() ? table.units[i] : "");
    if (own && in_row && own != in_row && !column.flagged && !column.path.empty())
      source.fail(table.header_line,
                  "the row of units gives " + quote(column.written) + " another unit; keep one");
    if (!by_place && column.written.empty() && column.path.empty() && i > 0)
      column.written = "column " + std::to_string(i + 1);
    if (!by_place || column.flagged) continue;
    // Beside times by place, a loose name such as `size` is no time, and a strange one is likely a slip.
    if (column.is(shape.map_key) && column.meaning.fit == Fit::loose)
      column.leave_unread(column.meaning.bearing);
    if (column.path.empty() && column.meaning.bearing == Bearing::unknown && column.meaning.key.empty() &&
        !column.written.empty()) {
      std::vector<std::string_view> known(shape.listing.keys.begin(), shape.listing.keys.end());
      known.insert(known.end(), shape.places.begin(), shape.places.end());
      source.fail(table.header_line,
                  "the column " + quote(column.written) + " is no key of " + std::string(shape.listing.name) +
                      ", and names no part of the platform (--column ignore=NAME passes over it)" +
                      suggestion(column.title.stem, known));
    }
  }
  read_preamble(source, table, columns);
  return columns;
}

void refuse_header(const Source& source, const ListShape& shape) {
  const auto keys = shape.listing.keys;
  std::vector<std::string_view> expected(keys.begin(),
                                         keys.begin() + std::min<std::ptrdiff_t>(std::ssize(keys), 4));
  if (shape.listing.name == "tasks") expected = {"name", "wcet", "period"};
  expected.insert(expected.end(), shape.places.begin(),
                  shape.places.begin() + std::min<std::ptrdiff_t>(std::ssize(shape.places), 2));
  std::optional<CsvTable> table;
  for (const std::size_t least : {3, 2, 1}) {
    if (!table)
      table = CsvTable::find(source,
                             [&](const std::vector<std::string>& titles) { return titles.size() >= least; });
  }
  std::string seen;
  for (std::size_t i = 0; table && i < std::min<std::size_t>(table->titles.size(), 24); ++i)
    seen += (i > 0 ? ", " : "; this row has ") + quote(table->titles[i]);
  source.fail(table ? table->header_line : 0,
              "no header row was found; a table of " + std::string(shape.listing.name) +
                  " has columns such as " + list_of(expected, " and ") + seen +
                  "; add a header, or name its columns with --column KEY=NAME,...");
}

}  // namespace ninefold::formats
