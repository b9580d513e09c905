#pragma once

#include "host/formats/columns/columns.hpp"
#include "host/formats/tables/csv.hpp"

namespace ninefold::formats {

/// The columns that a CSV file may have in place of one list of a model.
struct ListShape {
  Listing listing;
  /// Those of the keys that may hold further keys.
  std::vector<std::string_view> nested{};
  /// A column with one of these names goes into the map under `map_key`.
  std::vector<std::string_view> places{};
  std::string_view map_key{};
  /// Those of the model so far.
  std::vector<std::string_view> processors{};
};

/// The table whose header has columns of that list, if there is one.
std::optional<CsvTable> find_table(const Source& source, const ListShape& shape, ColumnFlags* flags);

/// What each of the table's columns is taken for. Throws InputError.
std::vector<Column> read_header(const Source& source, const CsvTable& table, const ListShape& shape,
                                ColumnFlags* flags);

/// Throws InputError, with the columns that the file seems to have.
[[noreturn]] void refuse_header(const Source& source, const ListShape& shape);

}  // namespace ninefold::formats
