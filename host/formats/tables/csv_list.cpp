#include "host/formats/tables/csv_list.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/formats/tables/csv.hpp"

namespace ninefold::formats {
namespace {

using Path = std::vector<std::string>;

/// A row's values as nested maps.
struct Branch {
  std::string key;
  int line = 0;
  std::optional<std::string> value{};
  std::vector<Branch> children{};
};

bool holds_text(std::string_view key) {
  constexpr std::array<std::string_view, 6> keys{"name", "from", "to", "task", "processor", "connects"};
  return std::find(keys.begin(), keys.end(), key) != keys.end();
}

bool is_level(std::string_view word) {
  return word.size() == 1 ? word.find_first_of("ABCDabcd") == 0 : equal_ignoring_case(word, "QM");
}

class ListBuilder {
 public:
  ListBuilder(const Source& source, const ListShape& shape) : source_(source), shape_(shape) {}

  void build(Document& document) {
    std::optional<CsvTable> table =
        CsvTable::find(source_, [&](const std::vector<CsvColumn>& columns) { return is_header(columns); });
    if (!table) {
      std::vector<std::string_view> expected(
          shape_.keys.begin(), shape_.keys.begin() + std::min<std::ptrdiff_t>(std::ssize(shape_.keys), 4));
      expected.insert(expected.end(), shape_.places.begin(),
                      shape_.places.begin() + std::min<std::ptrdiff_t>(std::ssize(shape_.places), 2));
      source_.fail(0, "no header row was found; a table of " + std::string(shape_.name) +
                          " has columns such as " + list_of(expected));
    }
    name_columns(*table);
    document.open(Document::Kind::map, 1);
    document.key(shape_.name, table->header_line);
    document.open(Document::Kind::list, table->header_line);
    for (CsvRow row; table->next(row);) {
      take(*table, row);
      // Rows of one task at several levels may come in any order, so those wait until the end.
      if (!level_column_) emit(document, std::exchange(items_, {}).front());
    }
    table->finish();
    for (const Branch& item : items_) emit(document, item);
    document.close();
    document.close();
  }

 private:
  [[nodiscard]] std::optional<std::string> place_named(std::string_view title) const {
    if (std::find(shape_.places.begin(), shape_.places.end(), title) != shape_.places.end())
      return std::string(title);
    const auto alike = [&](std::string_view place) { return equal_ignoring_case(place, title); };
    if (std::count_if(shape_.places.begin(), shape_.places.end(), alike) != 1) return std::nullopt;
    return std::string(*std::find_if(shape_.places.begin(), shape_.places.end(), alike));
  }

  [[nodiscard]] std::optional<std::string> key_named(std::string_view title) const {
    const auto key = std::find_if(shape_.keys.begin(), shape_.keys.end(),
                                  [&](std::string_view known) { return same_word(title, known); });
    return key == shape_.keys.end() ? std::nullopt : std::optional(std::string(*key));
  }

  /// Empty if the title means nothing here.
  [[nodiscard]] Path path_of(std::string_view title, bool first) const {
    const std::string_view one = shape_.name.substr(0, shape_.name.size() - 1);
    const bool named = shape_.keys.front() == "name";
    if (named && ((first && title.empty()) || same_word(title, one) || same_word(title, shape_.name) ||
                  same_word(title, std::string(one) + "name")))
      return {"name"};
    if (const auto key = key_named(title)) return {*key};
    if (const auto place = place_named(title)) return {std::string(shape_.map_key), *place};
    if (shape_.name == "edges" && (same_word(title, "source") || same_word(title, "target")))
      return {same_word(title, "source") ? "from" : "to"};
    if (shape_.name == "tasks" && (same_word(title, "level") || same_word(title, "cost")))
      return {lower(title)};
    Path parts(1);
    for (const char c : title) {
      if (c == '.' || (c == ' ' && title.find('.') == std::string_view::npos)) {
        parts.emplace_back();
      } else {
        parts.back() += c;
      }
    }
    if (parts.size() < 2 || parts.size() > 4) return {};
    // "A cost", "cost A", "A.wcet.u1" and "A u1" all belong to a level.
    if (shape_.name == "tasks" && is_level(parts[1]) &&
        (same_word(parts[0], "cost") || (same_word(parts[0], "wcet") && !place_named(parts[1]))))
      std::swap(parts[0], parts[1]);
    if (shape_.name == "tasks" && is_level(parts[0])) {
      if (const auto place = place_named(parts[1]); place && parts.size() == 2)
        parts = {parts[0], "wcet", *place};
      parts[1] = lower(parts[1]);
      parts.insert(parts.begin(), "levels");
    }
    const std::optional<std::string> key = key_named(parts[0]);
    if (!key) return {};
    parts[0] = *key;
    return parts;
  }

  [[nodiscard]] bool is_header(const std::vector<CsvColumn>& columns) const {
    std::size_t known = 0;
    for (const CsvColumn& column : columns)
      known += path_of(column.name, &column == columns.data()).empty() ? 0 : 1;
    return known >= 2 || (known == 1 && columns.size() == 1 && same_word(columns[0].name, "name")) ||
           (known == 1 && columns.size() > 1 && key_named(columns[0].name));
  }

  void name_columns(const CsvTable& table) {
    for (const CsvColumn& column : table.columns) {
      const bool remark = is_remark(column.name);
      Path path = path_of(column.name, paths_.empty());
      if (path.empty() && !remark && !column.name.empty()) {
        std::vector<std::string_view> known(shape_.keys.begin(), shape_.keys.end());
        known.insert(known.end(), shape_.places.begin(), shape_.places.end());
        source_.fail(table.header_line,
                     "the column " + quote(column.name) + " is no key of " + std::string(shape_.name) +
                         (shape_.map_key.empty() ? "" : ", and names no part of the platform") +
                         suggestion(column.name, known));
      }
      if (!path.empty() && std::find(paths_.begin(), paths_.end(), path) != paths_.end())
        source_.fail(table.header_line, "the column " + quote(column.name) + " stands twice");
      if (path == Path{"level"}) level_column_ = paths_.size();
      if (path == Path{"name"}) name_column_ = paths_.size();
      paths_.push_back(std::move(path));
    }
  }

  void take(CsvTable& table, const CsvRow& row) {
    std::size_t place = items_.size();
    if (level_column_ && name_column_)
      place = by_name_.try_emplace(row.cells[*name_column_], items_.size()).first->second;
    if (place == items_.size()) items_.push_back({"", row.line});
    if (items_.size() > limits::tasks) source_.fail(row.line, limits::exceeded(limits::tasks, "tasks"));
    for (std::size_t i = 0; i < paths_.size(); ++i) {
      if (paths_[i].empty() && table.columns[i].name.empty() && !row.cells[i].empty())
        source_.fail(row.line, "the value " + quote(row.cells[i]) + " stands in a column without a title");
      if (paths_[i].empty() || i == level_column_) continue;
      const bool text = holds_text(paths_[i][0]);
      if (text ? row.cells[i].empty() : is_absent(row.cells[i])) continue;
      Path path = paths_[i];
      const bool of_level = level_column_ && (path[0] == "cost" || path[0] == "wcet");
      if (of_level) path.insert(path.begin(), {"levels", row.cells[*level_column_]});
      put(items_[place], path, text ? row.cells[i] : table.number(row, i), row.line, !of_level);
    }
  }

  void put(Branch& item, const Path& path, std::string value, int line, bool may_repeat) const {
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
  /// By column; empty for one that is passed over.
  std::vector<Path> paths_;
  std::optional<std::size_t> level_column_;
  std::optional<std::size_t> name_column_;
  std::vector<Branch> items_;
  std::map<std::string, std::size_t> by_name_;
};

}  // namespace

std::vector<Node> Lists::items(const std::optional<Node>& list, const ListShape& shape) {
  if (!list) return {};
  if (list->is_list() || list->is_null() || list->is_map()) return list->items();
  const std::filesystem::path path = std::filesystem::path(list->source().name).parent_path() / list->text();
  std::error_code absent;
  if (!std::filesystem::is_regular_file(path, absent))
    list->fail("a list, or the path of a CSV file, is expected here; there is no file " +
               quote(path.string()));
  Loaded& file = *files_.emplace_back(new Loaded{load(path, list->source().on_warning)});
  ListBuilder(file.source, shape).build(file.document);
  return Node(file.document, 1).items();
}

}  // namespace ninefold::formats
