#include "host/formats/tables/task_references.hpp"

#include <algorithm>

#include "host/core/text.hpp"

namespace ninefold::formats {

TaskReferences::TaskReferences(const std::vector<Column>& columns, std::optional<std::size_t> name_column)
    : name_column_(name_column.value_or(0)) {
  for (std::size_t i = 0; name_column && i < columns.size(); ++i) {
    if (!columns[i].path.empty()) continue;
    const Meaning& meaning = columns[i].meaning;
    if (meaning.key == "name") id_columns_.push_back(i);
    if (meaning.bearing == Bearing::unknown || meaning.bearing == Bearing::precedence) cells_[i];
  }
}

void TaskReferences::see(const CsvRow& row) {
  if (cells_.empty()) return;
  const std::string& own = row.cells[name_column_];
  names_[own] = own;
  for (const std::size_t column : id_columns_) names_.try_emplace(row.cells[column], own);
  for (auto& [column, cells] : cells_) {
    if (!is_absent(row.cells[column])) cells.push_back({own, row.cells[column], row.line});
  }
}

const std::string* TaskReferences::task_called(std::string_view item) const {
  const auto found = names_.find(std::string(item));
  return found == names_.end() ? nullptr : &found->second;
}

std::vector<std::string_view> TaskReferences::items_in(std::string_view cell) const {
  const auto is_task = [&](std::string_view item) { return task_called(item) != nullptr; };
  if (is_task(cell)) return {cell};
  std::vector<std::string_view> items;
  while (!cell.empty()) {
    const std::size_t end = std::min(cell.find_first_of(",;|\n"), cell.size());
    const std::string_view item = trim(cell.substr(0, end));
    cell.remove_prefix(std::min(end + 1, cell.size()));
    if (is_absent(item)) continue;
    if (const std::vector<std::string_view> parts = words(item);
        !is_task(item) && std::ranges::all_of(parts, is_task)) {
      items.insert(items.end(), parts.begin(), parts.end());
    } else if (is_task(item) || !among(lower(item), "0 none")) {
      items.push_back(item);
    }
  }
  return items;
}

std::optional<StatedOrder> TaskReferences::order_in(const Column& column,
                                                    const std::vector<Mention>& cells) const {
  const bool by_title = column.meaning.bearing == Bearing::precedence;
  StatedOrder order{column};
  std::set<std::string_view> tasks;
  std::set<std::string_view> others;
  for (const Mention& cell : cells) {
    for (const std::string_view item : items_in(cell.other)) {
      const std::string* task = task_called(item);
      if (task != nullptr && *task == cell.task) continue;
      // Any count may equal a task's number, so there the title must speak for it too.
      (task != nullptr && (by_title || !starts_like_number(item)) ? tasks : others).insert(item);
      order.mentions.push_back({cell.task, task != nullptr ? *task : std::string(item), cell.line});
    }
  }
  if (tasks.size() > others.size()) order.column.all_zero = false;
  if (!by_title && tasks.size() <= others.size()) return std::nullopt;
  order.column.meaning.bearing = Bearing::precedence;
  return order;
}

std::vector<StatedOrder> TaskReferences::finish(std::vector<Column>& columns) const {
  std::vector<StatedOrder> orders;
  for (const auto& [place, cells] : cells_) {
    if (std::optional<StatedOrder> order = order_in(columns[place], cells)) {
      orders.push_back(std::move(*order));
      columns[place].leave_unread(Bearing::none);
    }
  }
  return orders;
}

}  // namespace ninefold::formats
