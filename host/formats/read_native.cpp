// Our own model format. Its keys are declared in host/model/keys.cpp; here is what only reading needs.
#include <algorithm>
#include <deque>
#include <map>
#include <unordered_map>

#include "host/formats/field_reader.hpp"
#include "host/formats/readers.hpp"
#include "host/formats/tables/csv_list.hpp"
#include "host/model/keys.hpp"

namespace ninefold::formats {
namespace {

/// While the rows of a CSV file still have their own lines.
void refuse_repeated_names(const std::vector<Node>& rows) {
  std::unordered_map<std::string_view, int> lines;
  for (const Node& row : rows) {
    const std::optional<Node> name = row.find("name");
    if (!name || name->is_map()) continue;
    if (const auto [first, added] = lines.emplace(name->text(), row.line()); !added)
      row.fail("the name is used twice, first on line " + std::to_string(first->second) +
               "; names must be distinct");
  }
}

Source load_beside(const Node& name) {
  const std::filesystem::path path = std::filesystem::path(name.source().name).parent_path() / name.text();
  std::error_code absent;
  if (!std::filesystem::is_regular_file(path, absent))
    name.fail("a list, or the path of a CSV file, is expected here; there is no file " +
              quote(path.string()));
  return load(path, name.source().on_warning);
}

class NativeReader : public FieldReader {
 public:
  /// With `table_alone`, the source itself is the table that the document names.
  NativeReader(Model& target, const Node& root, const Given& given, bool table_alone)
      : FieldReader(target, root, declared_model(), Null::refused),
        target_(target),
        document_(root),
        given_(given),
        table_alone_(table_alone) {}

  /// A row of a CSV file has no line in the model's, so later messages point at the file's name there.
  [[nodiscard]] int line() const override { return table_line_ > 0 ? table_line_ : FieldReader::line(); }

  void compare_orders_with_edges() {
    for (CsvList& table : tables_) table.compare_orders_with(target_);
  }

  /// All spellings of each key that has an unusual one.
  [[nodiscard]] std::vector<SourceKey> source_keys() const {
    std::vector<SourceKey> all;
    std::vector<std::string> unusual;
    for (const auto& [row, written] : spellings_) {
      all.push_back({written, row->meaning()});
      if (written != row->field.name || !row->field.stands_for.empty()) unusual.push_back(all.back().key);
    }
    std::erase_if(all, [&](const SourceKey& one) {
      return std::find(unusual.begin(), unusual.end(), one.key) == unusual.end();
    });
    for (const CsvList& table : tables_)
      all.insert(all.end(), table.source_keys.begin(), table.source_keys.end());
    return all;
  }

 private:
  void found(const Frame& key) override { spellings_.try_emplace(key.row, key.node.key()); }

  void visit_value(const Field& field, FieldValue& value) override {
    FieldReader::visit_value(field, value);
    if (field.name != "time_unit") return;
    if (value.present && given_.time_unit && static_cast<TimeUnit>(value.integer) != given_.time_unit) {
      document_.source().warn(document_.required(field.name).line(),
                              "--time-unit overrides time_unit, so bare numbers are read in " +
                                  std::string(to_string(*given_.time_unit)));
    }
    if (given_.time_unit) value.present = false;
    target_.time_unit =
        given_.time_unit || given_.platform == nullptr ? given_.time_unit : given_.platform->time_unit;
  }

  void visit_items(const Field& field, bool keyed, std::size_t count,
                   FunctionRef<void(std::size_t)> item) override {
    const int outer_line = table_line_;
    FieldReader::visit_items(field, keyed, count, item);
    table_line_ = outer_line;
    if (field.name != "processors" || !target_.processors.empty() || given_.platform == nullptr) return;
    target_.processors = given_.platform->processors;
    if (!document_.find("links")) target_.links = given_.platform->links;
  }

  std::vector<Node> items_of(const Frame& list) override {
    if (list.node.is_list() || list.node.is_null() || list.node.is_map()) return list.node.items();
    const Source& source = table_alone_ ? document_.source() : sources_.emplace_back(load_beside(list.node));
    const CsvList& table = tables_.emplace_back(
        source, shape_of(*list.row), table_alone_ ? given_.time_unit : target_.time_unit, given_.columns);
    if (table.time_unit && !target_.time_unit && !table_alone_) {
      document_.source().warn(list.node.line(),
                              "the model has no time_unit, so it takes that of this table, " +
                                  std::string(to_string(*table.time_unit)));
    }
    if (table.time_unit) target_.time_unit = table.time_unit;
    table_line_ = table_alone_ ? 0 : list.node.line();
    for (Processor processor : table.processors) {
      if (!table_alone_) processor.line = table_line_;
      target_.processors.push_back(std::move(processor));
    }
    std::vector<Node> rows = table.rows();
    if (list.row->find("name") != nullptr) refuse_repeated_names(rows);
    return rows;
  }

  [[nodiscard]] ListShape shape_of(const Declared& list) const {
    const Declared& members = list.members();
    ListShape shape{{list.path.starts_with("tables.") ? "windows" : list.field.name, members.names}};
    for (const Processor& processor : target_.processors) shape.processors.emplace_back(processor.name);
    for (const Declared& key : members.children) {
      if (key.shape == Declared::Shape::group || key.shape == Declared::Shape::map)
        shape.nested.push_back(key.field.name);
      if (key.field.type.kind != ValueKind::timing) continue;
      shape.map_key = key.field.name;
      with_elements(target_, key.field.type.element, [&](const auto& places, std::string_view /*word*/) {
        for (const auto& each : places) shape.places.emplace_back(each.name);
      });
    }
    return shape;
  }

  Model& target_;
  Node document_;
  const Given& given_;
  bool table_alone_;
  std::deque<Source> sources_;
  std::deque<CsvList> tables_;
  int table_line_ = 0;
  /// The first of each row.
  std::map<const Declared*, std::string> spellings_;
};

Model read_document(const Node& root, const Given& given, bool table_alone) {
  Model model{.source = root.source().name};
  NativeReader reader(model, root, given, table_alone);
  model_keys(reader, model);
  reader.compare_orders_with_edges();
  model.source_keys = reader.source_keys();
  return model;
}

}  // namespace

Model read_task_set(const Source& source, const Given& given) {
  Document document(source);
  document.open(Document::Kind::map, 1);
  document.key("tasks", 1);
  document.scalar(Document::Kind::scalar, source.name, 1);
  document.close();
  return read_document(Node(document), given, true);
}

Model read_native(const Node& root, const Given& given) {
  if (!root.is_map()) {
    root.fail(
        "this is not a model: expected keys such as 'processors' and 'tasks', or one of the formats of "
        "--format");
  }
  require_format_version(root);
  if (root.find("kind")) root.fail("this is a result, since it has a 'kind'; a model is expected here");
  return read_document(root, given, false);
}

}  // namespace ninefold::formats
