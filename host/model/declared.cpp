#include "host/model/declared.hpp"

#include <algorithm>
#include <utility>

namespace ninefold {
namespace {

class Describer : public Fields {
 public:
  Describer(const Model& blank, Declared& root) : Fields(Purpose::describe, blank), parent_(&root) {}

 private:
  void add(const Field& field, Declared::Shape shape, FunctionRef<void()> below) {
    Declared& row = parent_->children.emplace_back(Declared{field, shape, parent_->path});
    row.path.append(row.path.empty() || field.name.empty() ? "" : ".").append(field.name);
    if (std::find(parent_->names.begin(), parent_->names.end(), field.name) == parent_->names.end())
      parent_->names.push_back(field.name);
    Declared* const outer = std::exchange(parent_, &row);
    below();
    parent_ = outer;
  }

  void visit_value(const Field& field, FieldValue& /*value*/) override {
    add(field, Declared::Shape::value, [] {});
  }
  void visit_group(const Field& field, bool /*present*/, FunctionRef<void()> rows) override {
    add(field, Declared::Shape::group, rows);
  }
  void visit_items(const Field& field, bool keyed, std::size_t /*count*/,
                   FunctionRef<void(std::size_t)> item) override {
    add(field, keyed ? Declared::Shape::map : Declared::Shape::list, [&] { item(0); });
  }
  void visit_key(const ValueType& names, std::size_t& /*index*/) override { parent_->key_type = names; }

  Declared* parent_;
};

}  // namespace

std::string Declared::meaning() const {
  return field.stands_for.empty() ? path
                                  : path.substr(0, path.size() - field.name.size()).append(field.stands_for);
}

const Declared* Declared::find(std::string_view name) const {
  for (const Declared& row : members().children) {
    if (row.field.name == name) return &row;
  }
  return nullptr;
}

Declared declare(FunctionRef<void(Fields&)> rows) {
  const Model blank;
  Declared root;
  Describer describer(blank, root);
  rows(describer);
  return root;
}

}  // namespace ninefold
