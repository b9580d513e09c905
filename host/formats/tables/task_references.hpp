#pragma once

#include <map>
#include <set>
#include <unordered_set>

#include "host/formats/columns/columns.hpp"
#include "host/formats/tables/csv.hpp"

namespace ninefold::formats {

/// Finds the unread columns whose cells name other tasks. Whatever its title, such a column may hold the
/// edges.
class TaskReferences {
 public:
  TaskReferences(const std::vector<Column>& columns, std::optional<std::size_t> name_column);

  void see(const CsvRow& row);
  /// Gives those columns their bearing.
  void finish(std::vector<Column>& columns) const;

 private:
  std::size_t name_column_;
  std::unordered_set<std::string> names_;
  /// By column: the first distinct items of its cells.
  std::map<std::size_t, std::set<std::string>> items_;
};

}  // namespace ninefold::formats
