#include "host/formats/tables/task_references.hpp"

#include <algorithm>

#include "host/core/text.hpp"

namespace ninefold::formats {

TaskReferences::TaskReferences(const std::vector<Column>& columns, std::optional<std::size_t> name_column)
    : name_column_(name_column.value_or(0)) {
  for (std::size_t i = 0; name_column && i < columns.size(); ++i) {
    const Bearing bearing = columns[i].meaning.bearing;
    if (columns[i].path.empty() && (bearing == Bearing::unknown || bearing == Bearing::precedence)) items_[i];
  }
}

void TaskReferences::see(const CsvRow& row) {
  constexpr std::size_t enough = 100;
  if (items_.empty()) return;
  const std::string& own = row.cells[name_column_];
  names_.insert(own);
  for (auto& [column, items] : items_) {
    for (std::string_view rest = row.cells[column]; !rest.empty() && items.size() < enough;) {
      const std::size_t end = std::min(rest.find_first_of(",;|\n"), rest.size());
      if (const std::string item(trim(rest.substr(0, end))); item != own && !is_absent(item))
        items.insert(item);
      rest.remove_prefix(std::min(end + 1, rest.size()));
    }
  }
}

void TaskReferences::finish(std::vector<Column>& columns) const {
  for (const auto& [place, items] : items_) {
    Column& column = columns[place];
    // Any count may equal a task's number, so there the title must speak for it too.
    const auto is_task = [&](std::string_view item) {
      return names_.contains(std::string(item)) &&
             (!starts_like_number(item) || column.meaning.bearing == Bearing::precedence);
    };
    const auto naming = std::ranges::count_if(items, [&](const std::string& item) {
      return is_task(item) || std::ranges::all_of(words(item), is_task);
    });
    if (2 * naming <= std::ssize(items)) continue;
    column.meaning.bearing = Bearing::precedence;
    column.all_zero = false;
  }
}

}  // namespace ninefold::formats
