#include <array>

#include "host/core/number.hpp"
#include "host/core/text.hpp"
#include "host/formats/tables/header.hpp"
#include "host/model/name_index.hpp"
#include "ninefold/placement.hpp"

namespace ninefold {

Placement read_placement(const std::filesystem::path& path, const Model& model,
                         const std::function<void(const std::string&)>& on_warning) {
  using namespace formats;
  static constexpr std::array<std::string_view, 3> keys{"task", "processor", "lane"};
  const Source source = load(path, on_warning);
  const ListShape shape{{"placement", keys}};
  std::optional<CsvTable> table = find_table(source, shape, nullptr);
  if (!table) refuse_header(source, shape);
  std::vector<Column> columns = read_header(source, *table, shape, nullptr);
  const auto place_of = [&](std::string_view key) {
    const Column* column = column_for(columns, key);
    if (column == nullptr && key != "lane")
      source.fail(table->header_line,
                  "there is no column " + quote(key) + "; a placement has task, processor and perhaps lane");
    return column == nullptr ? columns.size() : static_cast<std::size_t>(column - columns.data());
  };
  const std::array places{place_of("task"), place_of("processor"), place_of("lane")};
  const NameIndex tasks(model, model.tasks, "task");
  const NameIndex processors(model, model.processors, "processor");
  Placement placement{.source = source.name};
  for (CsvRow row; table->next(row);) {
    // A column such as a misspelt `lane` would change the wiring.
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (!columns[i].path.empty() || columns[i].meaning.bearing == Bearing::none || row.cells[i].empty())
        continue;
      source.fail(table->header_line, "the column " + quote(columns[i].written) + " is not known" +
                                          suggestion(columns[i].written, keys));
    }
    const auto index_in = [&](const NameIndex& names, std::size_t key) {
      const std::string& cell = row.cells[places[key]];
      if (cell.empty()) source.fail(row.line, "the row names no " + std::string(keys[key]));
      return in_context([&] { return place(source.name, row.line); }, [&] { return names.at(cell); });
    };
    const bool has_lane = places[2] < columns.size() && !is_absent(row.cells[places[2]]);
    placement.replicas.push_back(
        {index_in(tasks, 0), index_in(processors, 1), has_lane ? row.cells[places[2]] : "", row.line});
  }
  table->finish();
  std::vector<SourceKey> taken;
  ColumnReport report(source, table->header_line, taken);
  report.add(columns, shape.listing);
  report.warn();
  return placement;
}

}  // namespace ninefold
