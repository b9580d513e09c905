#include "host/formats/tables/csv_list.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/formats/tables/processor_names.hpp"
#include "host/formats/tables/task_references.hpp"
#include "host/formats/tables/totals.hpp"

namespace ninefold::formats {
namespace {

/// A row's values as nested maps.
struct Branch {
  std::string key;
  int line = 0;
  std::optional<std::string> value{};
  std::vector<Branch> children{};
};

/// Criticality levels go by longer and shorter names too.
std::string criticality_word(const std::string& cell) {
  return among(lower(cell), "high h") ? "HI" : among(lower(cell), "low l") ? "LO" : cell;
}

class ListBuilder {
 public:
  ListBuilder(const Source& source, const ListShape& shape, CsvTable table, ColumnFlags* flags)
      : source_(source),
        shape_(shape),
        table_(std::move(table)),
        columns_(read_header(source, table_, shape, flags)),
        level_(place_of("level")),
        name_(place_of("name")),
        job_(place_of("job")),
        processors_(source, shape.processors) {
    if (flags != nullptr && place_of("priority")) flags->has_read_priorities = true;
  }

  void build(CsvList& list, std::optional<TimeUnit> known_unit) {
    const std::string_view name = shape_.listing.name;
    constexpr std::size_t levels = 5;
    if (name == "edges") table_.enforce_limit(limits::edges, name);
    if (name == "tasks" && !level_) table_.enforce_limit(limits::tasks, name);
    if (name == "tasks" && level_) table_.enforce_limit(levels * limits::tasks, "rows of levels");
    std::vector<bool> figures;
    for (const Column& column : columns_) {
      figures.push_back(!column.path.empty() && !holds_text(column) && !column.is("priority"));
      times_.push_back(column.holds_times());
    }
    TotalsWatch totals(source_, table_, figures);
    TaskReferences references(columns_, name == "tasks" ? name_ : std::nullopt);
    Document& document = list.document;
    document.open(Document::Kind::map, 1);
    document.key(name, table_.header_line);
    document.open(Document::Kind::list, table_.header_line);
    for (CsvRow row; table_.next(row);) {
      if (name != "edges") totals.see(row, name_ ? std::string_view(row.cells[*name_]) : "");
      if (name == "tasks" && !name_ && unnamed_ == 0) warn_of_names(row);
      take(row);
      references.see(row);
      // Rows of one task at several levels may come in any order, so those wait until the end.
      if (!level_) emit(document, std::exchange(items_, {}).front());
    }
    table_.finish();
    totals.finish();
    list.orders = references.finish(columns_);
    list.header_line = table_.header_line;
    if (const Column* column = column_for(columns_, "processor")) processors_.finish(*column);
    for (const Branch& item : items_) emit(document, item);
    document.close();
    document.close();
    list.time_unit = units_.unit(known_unit, source_, table_.header_line);
    list.processors = std::move(processors_.found);
    // These two shape the rows, and are no keys.
    std::erase_if(columns_, [](const Column& column) { return column.is("job") || column.is("level"); });
    ColumnReport report(source_, table_.header_line, list.source_keys);
    report.add(columns_, shape_.listing);
    report.warn();
  }

 private:
  /// Tasks without names get numbers. That is a surprise if a column that is not known seems to have them.
  void warn_of_names(const CsvRow& first) const {
    for (std::size_t i = 0; i < columns_.size() && !job_; ++i) {
      if (!columns_[i].path.empty() || columns_[i].flagged || first.cells[i].empty() ||
          starts_like_number(first.cells[i]))
        continue;
      return source_.warn(
          table_.header_line,
          "no column is known to name the tasks, so they are called t1, t2 and so on; if " +
              quote(columns_[i].written) +
              " has their names, call it 'name', or pass --column name=" + columns_[i].written);
    }
  }

  static bool holds_text(const Column& column) {
    return among(column.path[0], "name job from to task processor connects takes lane");
  }

  std::optional<std::size_t> place_of(std::string_view key) {
    const Column* column = column_for(columns_, key);
    return column == nullptr ? std::nullopt : std::optional<std::size_t>(column - columns_.data());
  }

  /// Empty if the cell has none.
  std::string value_of(const CsvRow& row, std::size_t i) {
    const Column& column = columns_[i];
    const std::string& cell = row.cells[i];
    if (column.is("processor")) return processors_.take(column, cell, row.line);
    if (i == name_ && job_) return cell + "/" + row.cells[*job_];
    if (holds_text(column)) return cell;
    if (is_absent(cell) || equal_ignoring_case(cell, "unknown")) return "";
    if (column.is("criticality")) return criticality_word(cell);
    // As in "ASIL B".
    if ((column.is("asil") || column.is("dal")) && squeezed(cell).starts_with(column.path[0]) &&
        cell.size() > column.path[0].size())
      return squeezed(cell).substr(column.path[0].size());
    std::string number = column.with_unit(table_.number(row, i));
    if (times_[i]) units_.see(column, number);
    return number;
  }

  void take(const CsvRow& row) {
    std::size_t place = items_.size();
    if (level_ && name_) place = by_name_.try_emplace(row.cells[*name_], items_.size()).first->second;
    if (place == items_.size()) items_.push_back({"", row.line});
    if (items_.size() > limits::tasks) source_.fail(row.line, limits::exceeded(limits::tasks, "tasks"));
    if (!name_ && shape_.listing.name == "tasks")
      put(items_[place], {"name"}, "t" + std::to_string(++unnamed_), row.line, false);
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      Column& column = columns_[i];
      if (column.path.empty() && !is_absent(row.cells[i])) {
        if (column.written.empty() && i > 0)
          source_.fail(row.line, "the value " + quote(row.cells[i]) + " stands in a column without a title");
        column.see(row.cells[i]);
      }
      if (column.path.empty() || i == level_ || i == job_) continue;
      std::string value = value_of(row, i);
      if (value.empty()) continue;
      if (level_ && (column.path[0] == "cost" || column.path[0] == "wcet")) {
        std::vector<std::string> path = column.path;
        path.insert(path.begin(), {"levels", row.cells[*level_]});
        put(items_[place], path, std::move(value), row.line, false);
      } else {
        put(items_[place], column.path, std::move(value), row.line, true);
      }
    }
  }

  void put(Branch& item, const std::vector<std::string>& path, std::string value, int line,
           bool may_repeat) const {
    Branch* at = &item;
    for (const std::string& key : path) {
      const auto child = std::find_if(at->children.begin(), at->children.end(),
                                      [&](const Branch& branch) { return branch.key == key; });
      if (at->value)
        source_.fail(line,
                     quote(at->key) + " is given both as one value and by columns; fill in one or the other");
      at = child != at->children.end() ? &*child : &at->children.emplace_back(Branch{key, line});
    }
    if (!at->children.empty())
      source_.fail(line,
                   quote(at->key) + " is given both as one value and by columns; fill in one or the other");
    if (at->value && !(may_repeat && at->value == value))
      source_.fail(
          line, quote(at->key) + " is given twice for this task, first on line " + std::to_string(at->line));
    at->value = std::move(value);
  }

  /// A path has at most seven keys, which bounds this recursion.
  static void emit(Document& document, const Branch& branch) {
    if (branch.value) return document.scalar(Document::Kind::scalar, *branch.value, branch.line);
    document.open(Document::Kind::map, branch.line);
    for (const Branch& child : branch.children) {
      document.key(child.key, child.line);
      emit(document, child);
    }
    document.close();
  }

  const Source& source_;
  const ListShape& shape_;
  CsvTable table_;
  std::vector<Column> columns_;
  std::vector<bool> times_;
  std::optional<std::size_t> level_;
  std::optional<std::size_t> name_;
  std::optional<std::size_t> job_;
  ProcessorNames processors_;
  UnitTally units_;
  int unnamed_ = 0;
  std::vector<Branch> items_;
  std::map<std::string, std::size_t> by_name_;
};

}  // namespace

CsvList::CsvList(const Source& source, const ListShape& shape, std::optional<TimeUnit> known_unit,
                 ColumnFlags* flags)
    : document(source) {
  std::optional<CsvTable> table = find_table(source, shape, flags);
  if (!table) refuse_header(source, shape);
  ListBuilder(source, shape, std::move(*table), flags).build(*this, known_unit);
}

void CsvList::compare_orders_with(const Model& model) {
  std::vector<Column> columns;
  for (StatedOrder& order : orders) {
    if (!model.edges.empty()) order.column.conflict = order.conflict_with(model);
    if (model.edges.empty() || !order.column.conflict.empty()) columns.push_back(order.column);
  }
  ColumnReport report(document.source(), header_line, source_keys);
  report.add(columns, {"tasks", {}});
  report.warn();
}

}  // namespace ninefold::formats
