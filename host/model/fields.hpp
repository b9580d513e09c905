#pragma once

#include <cmath>

#include "host/core/function_ref.hpp"
#include "host/model/value_type.hpp"

// Each model key, option and result field is one row: a call such as
//   row({"period", types::period, "The time between two releases"}, task.period);
// Reading, writing, validating, flags, schemas and the list of ignored keys all visit those same rows.
namespace ninefold {

enum class Presence {
  /// Not written while it has its default.
  optional,
  required,
  /// Always written, as null if there is no value, though a file may lack it.
  always,
  /// The same for a number, which is NaN if a file lacks it.
  figure
};

struct Field {
  /// Empty for an item of a list or map.
  std::string_view name;
  ValueType type{};
  std::string_view help{};
  Presence presence = Presence::optional;
  /// For a model key: why it cannot bear on an analysis that does not read it. Without a reason, such an
  /// analysis names it as ignored.
  std::string_view beside_the_point{};
  /// For a model key: the neighbour whose value it gives in another way.
  std::string_view stands_for{};
};

/// A visitor of rows. Two rows may share a name if they differ in shape; a file then chooses between them.
class Fields {
 public:
  enum class Purpose { read, describe, write, inspect };

  Fields(Purpose purpose, const Model& model) : purpose_(purpose), model_(model) {}
  Fields(const Fields&) = delete;
  Fields& operator=(const Fields&) = delete;
  virtual ~Fields() = default;

  /// Rows may change their object only while this holds.
  [[nodiscard]] bool reading() const { return purpose_ == Purpose::read; }
  [[nodiscard]] bool writing() const { return purpose_ == Purpose::write; }
  /// Guards rows that are written only under a condition. A file may have them in any case.
  [[nodiscard]] bool shows(bool condition) const { return condition || purpose_ <= Purpose::describe; }
  [[nodiscard]] const Model& model() const { return model_; }

  /// A single value. Where a file lacks it, it stays as it is.
  template <class T>
  [[gnu::always_inline]] void operator()(const Field& field, T& value) {
    if (shows(field.presence != Presence::optional || !is_empty(value))) exchange(field, value);
  }
  template <class T>
  [[gnu::always_inline]] void operator()(const Field& field, T& value, std::type_identity_t<T> usual) {
    if (reading()) value = usual;
    if (shows(field.presence != Presence::optional || value != usual)) exchange(field, value);
  }

  /// A map with fixed keys, whose rows `rows()` gives.
  void group(const Field& field, FunctionRef<void()> rows) { visit_group(field, true, rows); }
  template <class T, class Rows>
  [[gnu::always_inline]] void group(const Field& field, std::optional<T>& value, const Rows& rows) {
    if (!shows(value || field.presence != Presence::optional)) return;
    visit_group(field, value.has_value(), [&] {
      T blank{};
      rows(*this, value ? *value : reading() ? value.emplace() : blank);
    });
  }

  /// A list of groups.
  template <class T, class Rows>
  void list(const Field& field, std::vector<T>& items, const Rows& rows) {
    each(field, false, items, [&](T& item) { group(item_of(field), [&] { rows(*this, item); }); });
  }
  /// A list of single values of the field's type.
  template <class T>
  void values(const Field& field, std::vector<T>& items) {
    each(field, false, items, [&](T& item) { exchange({"", field.type, "", Presence::required}, item); });
  }
  /// A list of such lists.
  template <class T>
  void lists(const Field& field, std::vector<std::vector<T>>& all) {
    Field outer = field;
    outer.type.levels_in_lines = 1;
    each(outer, false, all, [&](std::vector<T>& items) {
      values({"", field.type, "", Presence::required}, items);
    });
  }
  /// A map from choices or references, which its items hold in `key`, to what `rows` gives: a group, or a
  /// row without a name.
  template <class T, class Key, class Owner, class Rows>
  [[gnu::always_inline]] void map(const Field& field, const ValueType& names, std::vector<T>& items,
                                  Key Owner::*key, const Rows& rows, bool of_groups = true) {
    each(field, true, items, [&](T& item) {
      auto index = static_cast<std::size_t>(item.*key);
      visit_key(names, index);
      if (reading()) item.*key = static_cast<Key>(index);
      of_groups ? group(item_of(field), [&] { rows(*this, item); }) : rows(*this, item);
    });
  }

  /// While reading: the line of the group in hand, and a refusal of that group or of one of its keys.
  [[nodiscard]] virtual int line() const { return 0; }
  virtual void refuse(std::string_view key, std::string_view cause) const {
    throw InputError(std::string(key) + ": " + std::string(cause));
  }

  /// While a model is inspected: gives the place of the element in hand, if there is one.
  const FunctionRef<std::string()>* element_place = nullptr;

 protected:
  virtual void visit_value(const Field& field, FieldValue& value) = 0;
  virtual void visit_group(const Field& field, bool present, FunctionRef<void()> rows) = 0;
  /// A reader calls `item` for as many as its file has.
  virtual void visit_items(const Field& field, bool keyed, std::size_t count,
                           FunctionRef<void(std::size_t)> item) = 0;
  virtual void visit_key(const ValueType& /*names*/, std::size_t& /*index*/) {}

  /// What a reader sets before its calls of `item`.
  std::size_t items_to_come = 0;

 private:
  static Field item_of(const Field& field) {
    return {"", {.levels_in_lines = field.type.levels_in_lines - 1}, "", Presence::required};
  }

  template <class T, class Visit>
  [[gnu::always_inline]] void each(const Field& field, bool keyed, std::vector<T>& items,
                                   const Visit& visit) {
    if (!shows(field.presence != Presence::optional || !items.empty())) return;
    visit_items(field, keyed, items.size(), [&](std::size_t i) {
      if (i == items.size()) {
        if (i == 0) items.reserve(items_to_come);
        items.emplace_back();
      }
      visit(items[i]);
    });
  }

  template <class T>
  static bool is_empty(const T& value) {
    if constexpr (requires { value.has_value(); }) {
      return !value.has_value();
    } else if constexpr (requires { value.empty(); }) {
      return value.empty();
    } else {
      return value == T{};
    }
  }

  template <class T>
  static FieldValue wrapped(T& value) {
    if constexpr (requires { value.has_value(); }) {
      return value ? wrapped(*value) : FieldValue{};
    } else if constexpr (std::is_same_v<T, Timing>) {
      return {.present = !value.empty(), .timing = &value};
    } else if constexpr (std::is_convertible_v<T, std::string_view>) {
      return {.present = true, .text = value};
    } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
      return {.present = true, .integer = static_cast<std::int64_t>(value)};
    } else if constexpr (std::is_floating_point_v<T>) {
      return {.present = true, .number = value};
    } else {
      return {.present = true, .number = value.value()};
    }
  }

  template <class T>
  static void unwrap(const FieldValue& read, T& value) {
    if constexpr (requires { value.has_value(); }) {
      unwrap(read, value.emplace());
    } else if constexpr (std::is_convertible_v<T, std::string_view>) {
      value = read.text;
    } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
      value = static_cast<T>(read.integer);
    } else if constexpr (!std::is_same_v<T, Timing>) {
      value = read.number;
    }
  }

  template <class T>
  [[gnu::noinline]] void exchange(const Field& field, T& value) {
    FieldValue visited = wrapped(value);
    if (reading()) visited.present = false;
    visit_value(field, visited);
    if (reading() && visited.present) unwrap(visited, value);
  }

  Purpose purpose_;
  const Model& model_;
};

template <class T>
using Rows = void (*)(Fields&, T&);

/// For a visitor that does not read, and so changes nothing.
template <class T>
void visit_rows(Fields& visitor, const T& object, Rows<T> rows) {
  rows(visitor, const_cast<T&>(object));
}

}  // namespace ninefold
