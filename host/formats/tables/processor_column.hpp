#pragma once

#include "host/formats/columns/columns.hpp"
#include "host/formats/tables/csv.hpp"

// A column called `CPU` may hold loads, and one called `resource` locks. Taken for processors, their values
// would part tasks that share one.
namespace ninefold::formats {

/// Whether the cell says that its task is bound to no processor.
bool names_no_processor(std::string_view cell);
/// Whether the cell is a fraction or has a unit.
bool is_measure(std::string cell);

/// Leaves the column unread if its title, or its cells at `place` in the rows, rule out processors.
void leave_unless_processors(Column& column, const std::vector<CsvRow>& rows, std::size_t place,
                             std::span<const std::string_view> known);

}  // namespace ninefold::formats
