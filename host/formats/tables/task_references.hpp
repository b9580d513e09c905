#pragma once

#include <map>
#include <unordered_map>

#include "host/formats/tables/csv.hpp"
#include "host/formats/tables/stated_order.hpp"

namespace ninefold::formats {

/// Finds the unread columns whose cells name other tasks. Whatever its title, such a column may hold the
/// edges.
class TaskReferences {
 public:
  TaskReferences(const std::vector<Column>& columns, std::optional<std::size_t> name_column);

  void see(const CsvRow& row);
  /// Those columns, and those whose titles say so too. In `columns`, they no longer bear on an answer.
  std::vector<StatedOrder> finish(std::vector<Column>& columns) const;

 private:
  using Mention = StatedOrder::Mention;

  /// Null if there is none.
  [[nodiscard]] const std::string* task_called(std::string_view item) const;
  [[nodiscard]] std::vector<std::string_view> items_in(std::string_view cell) const;
  [[nodiscard]] std::optional<StatedOrder> order_in(const Column& column,
                                                    const std::vector<Mention>& cells) const;

  std::size_t name_column_;
  /// Beside the names, such as "Task ID".
  std::vector<std::size_t> id_columns_;
  /// The name of the task, by its name or its id.
  std::unordered_map<std::string, std::string> names_;
  /// By column: its filled cells, whole.
  std::map<std::size_t, std::vector<Mention>> cells_;
};

}  // namespace ninefold::formats
