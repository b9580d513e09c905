#include "host/formats/field_reader.hpp"

#include <algorithm>
#include <utility>

#include "host/core/text.hpp"

namespace ninefold::formats {
namespace {

using Shape = Declared::Shape;

/// Of the rows with this name, the one that takes the node's form, or else the first.
const Declared& row_for(const Declared& group, std::string_view name, const Node& node) {
  const Declared* first = nullptr;
  for (const Declared& row : group.children) {
    if (row.field.name != name) continue;
    if (node.is_map() == (row.shape == Shape::group || row.shape == Shape::map)) return row;
    if (first == nullptr) first = &row;
  }
  return first != nullptr ? *first : group;
}

}  // namespace

FieldReader::FieldReader(const Model& model, const Node& root, const Declared& declared, Null null)
    : Fields(Purpose::read, model), null_(null), root_{&declared, root, KnownKeys(root, declared.names)} {}

void FieldReader::refuse(std::string_view key, std::string_view cause) const {
  frame_->keys.value().optional(key).value_or(frame_->node).fail(cause);
}

std::optional<FieldReader::Frame> FieldReader::look_up(const Field& field, Shape shape) {
  if (!frame_->keys) return Frame{&frame_->row->children.front(), frame_->node, {}, frame_->word};
  const std::optional<Node> node = field.presence == Presence::required ? frame_->keys->required(field.name)
                                   : null_ == Null::absent              ? frame_->keys->stated(field.name)
                                                                        : frame_->keys->optional(field.name);
  if (!node) return std::nullopt;
  const Frame key{&row_for(*frame_->row, field.name, *node), *node};
  if (key.row->shape != shape) return std::nullopt;
  found(key);
  return key;
}

void FieldReader::within(const Frame& frame, FunctionRef<void()> action) {
  const Frame* const outer = std::exchange(frame_, &frame);
  action();
  frame_ = outer;
}

FieldValue FieldReader::value_of(const ValueType& type, const Node& node, std::string_view text) {
  if (type.kind != ValueKind::reference)
    return node.here([&] { return parse_value(type, text, model().time_unit); });
  std::optional<NameIndex>& names = names_.at(static_cast<std::size_t>(type.element));
  if (!names) {
    with_elements(model(), type.element, [&](const auto& elements, std::string_view word) {
      names.emplace(model(), elements, word);
    });
  }
  return {.present = true,
          .integer = static_cast<std::int64_t>(node.here([&] { return names.value().at(text); }))};
}

Timing FieldReader::timing_of(const ValueType& type, const Node& node) {
  if (!node.is_map()) return node.time(model().time_unit);
  const ValueType places{.kind = ValueKind::reference, .element = type.element};
  std::vector<Timing::Entry> entries;
  for (const Node& entry : node.entries())
    entries.push_back({static_cast<std::size_t>(value_of(places, entry, entry.key()).integer),
                       entry.time(model().time_unit)});
  if (entries.empty()) node.fail("the map is empty; give a time for at least one place");
  return Timing(std::move(entries));
}

void FieldReader::visit_value(const Field& field, FieldValue& value) {
  const std::optional<Frame> key = look_up(field, Shape::value);
  if (!key) {
    if (field.presence == Presence::figure) value = {.present = true, .number = NAN};
  } else if (field.type.kind == ValueKind::timing) {
    *value.timing = timing_of(field.type, key->node);
  } else {
    value = value_of(field.type, key->node, key->word ? *key->word : key->node.text());
  }
}

void FieldReader::visit_group(const Field& field, bool /*present*/, FunctionRef<void()> rows) {
  std::optional<Frame> group = look_up(field, Shape::group);
  if (!group) return;
  group->keys.emplace(group->node, group->row->names);
  within(*group, rows);
}

void FieldReader::visit_items(const Field& field, bool keyed, std::size_t /*count*/,
                              FunctionRef<void(std::size_t)> item) {
  const std::optional<Frame> list = look_up(field, keyed ? Shape::map : Shape::list);
  if (!list) return;
  const Node& node = list->node;
  if (!keyed && list->row->members().shape == Shape::value && !node.is_list() && !node.is_null()) {
    // One cell of a table holds them all.
    std::string text(node.text());
    std::replace_if(
        text.begin(), text.end(), [](char c) { return c == ',' || c == ';' || c == '|'; }, ' ');
    items_to_come = 0;
    std::size_t next = 0;
    for (const std::string_view word : words(text))
      within({list->row, node, {}, word}, [&] { item(next++); });
    return;
  }
  const std::vector<Node> nodes = keyed ? node.entries() : items_of(*list);
  items_to_come = nodes.size();
  for (std::size_t i = 0; i < nodes.size(); ++i) within({list->row, nodes[i]}, [&] { item(i); });
}

void FieldReader::visit_key(const ValueType& names, std::size_t& index) {
  index = static_cast<std::size_t>(value_of(names, frame_->node, frame_->node.key()).integer);
}

}  // namespace ninefold::formats
