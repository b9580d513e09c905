#include <algorithm>

#include "host/core/text.hpp"
#include "host/formats/readers.hpp"
#include "host/formats/tables/header.hpp"
#include "host/model/keys.hpp"

namespace ninefold::formats {

bool is_task_set(const Source& source, ColumnFlags* flags) {
  const ListShape shape{{"tasks", declared_model().find("tasks")->members().names}};
  const std::optional<CsvTable> table = find_table(source, shape, flags);
  if (!table) return false;
  std::vector<Column> columns;
  for (const std::string& title : table->titles)
    columns.push_back(column_named(title, parse_title(title), shape.listing, flags));
  const auto has = [&](std::string_view key) { return column_for(columns, key) != nullptr ? 1 : 0; };
  if (std::max(has("name"), has("job")) + has("wcet") + has("period") < 2) return false;
  // A comment or a list in YAML, and a comment in STG, may have the same words, but no such rows under them.
  for (Lines lines(source.text); lines.next();) {
    const std::string_view line = lines.text();
    if (lines.number() <= table->header_line || line.starts_with('#')) continue;
    const std::string_view cell = line.substr(0, line.find(table->delimiter()));
    if (cell.size() == line.size() && table->titles[0].starts_with('#')) return false;
    return cell.find(": ") == std::string_view::npos && !cell.ends_with(':') && !cell.starts_with("- ");
  }
  return true;
}

}  // namespace ninefold::formats
