#include "host/output/write_fields.hpp"

namespace ninefold::output {
namespace {

/// Calls `put` with a value of any kind but a timing.
template <class Put>
void with_plain_value(const Model& model, const ValueType& type, const FieldValue& value, const Put& put) {
  using enum ValueKind;
  if (!value.present) return put(std::optional<double>());
  if (type.kind == text) return put(value.text);
  if (type.kind == flag) return put(value.integer != 0);
  if (type.kind == integer) return put(value.integer);
  if (type.kind == seed) return put(static_cast<std::uint64_t>(value.integer));
  if (type.kind == choice || type.kind == reference) return put(name_of(model, type, value.integer));
  type.kind == temperature ? put(exact(value.number) + " K") : put(value.number);
}

class DocumentWriter : public Fields {
 public:
  DocumentWriter(const Model& model, JsonWriter& out) : Fields(Purpose::write, model), out_(out) {}

 private:
  static JsonWriter::Layout layout_of(const Field& field) {
    return field.type.levels_in_lines > 0 ? JsonWriter::Layout::lines : JsonWriter::Layout::one_line;
  }

  JsonWriter& begin(const Field& field) { return field.name.empty() ? out_ : out_.key(field.name); }

  void visit_value(const Field& field, FieldValue& value) override {
    begin(field);
    if (value.timing == nullptr)
      return with_plain_value(model(), field.type, value, [&](const auto& plain) { out_.value(plain); });
    if (value.timing->entries().empty()) return out_.value(value.timing->everywhere());
    out_.open_object(JsonWriter::Layout::one_line);
    for (const Timing::Entry& entry : value.timing->entries())
      out_.field(name_of(model(), field.type, entry.resource), entry.time);
    out_.close();
  }

  void visit_group(const Field& field, bool present, FunctionRef<void()> rows) override {
    if (!present) return begin(field).value(std::nullopt);
    begin(field).open_object(layout_of(field));
    rows();
    out_.close();
  }

  void visit_items(const Field& field, bool keyed, std::size_t count,
                   FunctionRef<void(std::size_t)> item) override {
    keyed ? begin(field).open_object(layout_of(field)) : begin(field).open_array(layout_of(field));
    for (std::size_t i = 0; i < count; ++i) item(i);
    out_.close();
  }

  void visit_key(const ValueType& names, std::size_t& index) override {
    out_.key(name_of(model(), names, index));
  }

  JsonWriter& out_;
};

class LineWriter : public Fields {
 public:
  LineWriter(const Model& model, bool names) : Fields(Purpose::write, model), names_(names) {}

  std::vector<Cell> cells;

 private:
  void visit_value(const Field& field, FieldValue& value) override {
    if (names_) return cells.push_back(field.name);
    with_plain_value(model(), field.type, value, [&](const auto& plain) { cells.emplace_back(plain); });
  }
  void visit_group(const Field& /*field*/, bool /*present*/, FunctionRef<void()> /*rows*/) override {}
  void visit_items(const Field& /*field*/, bool /*keyed*/, std::size_t /*count*/,
                   FunctionRef<void(std::size_t)> /*item*/) override {}

  bool names_;
};

}  // namespace

std::string write_fields(const Model& model, JsonWriter::Syntax syntax, FunctionRef<void(Fields&)> rows) {
  JsonWriter out(syntax);
  out.open_object();
  DocumentWriter writer(model, out);
  rows(writer);
  return out.finish();
}

std::string csv_fields(const Model& model, bool names, FunctionRef<void(Fields&)> rows) {
  LineWriter writer(model, names);
  rows(writer);
  return csv_line(writer.cells);
}

}  // namespace ninefold::output
