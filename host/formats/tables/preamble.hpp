#pragma once

#include "host/formats/columns/columns.hpp"
#include "host/formats/tables/csv.hpp"

namespace ninefold::formats {

/// Accounts for each line above a table's header. One such as "Times in us" gives its unit to the columns of
/// times that have none, and a warning names the others. Throws InputError at a row of data, and at a unit
/// whose columns are not clear.
void read_preamble(const Source& source, const CsvTable& table, std::vector<Column>& columns);

}  // namespace ninefold::formats
