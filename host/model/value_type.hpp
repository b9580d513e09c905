#pragma once

#include <span>

#include "host/core/limits.hpp"
#include "host/core/number.hpp"
#include "ninefold/model.hpp"

namespace ninefold {

/// `hourly` is a probability within an hour, and `timing` one time or a time for each of some places.
enum class ValueKind {
  text,
  flag,
  integer,
  seed,
  number,
  time,
  rate,
  hourly,
  temperature,
  choice,
  reference,
  timing
};

enum class ElementKind { task, processor, link, resource, operating_point };

/// The type, unit and range of a model key, an option or a result field.
struct ValueType {
  ValueKind kind = ValueKind::text;
  Range range = Range::any;
  std::int64_t least = 0;
  std::int64_t most = 0;
  std::span<const std::string_view> choices{};
  /// For a choice that has further spellings.
  std::int64_t (*parse)(std::string_view) = nullptr;
  /// What a reference, or a timing by place, names.
  ElementKind element = ElementKind::task;
  /// For a group, list or map: how many of its levels are written over several lines.
  int levels_in_lines = 0;
  /// What the value is called in a flag's help.
  std::string_view placeholder = "NAME";
  /// For a number that may have a unit other than one of time.
  double (*parse_with_unit)(std::string_view, std::optional<TimeUnit>) = nullptr;
  /// Whether a value of 0 says that there is nothing to take into account.
  bool zero_is_nothing = true;

  [[nodiscard]] constexpr ValueType called(std::string_view word) const {
    ValueType named = *this;
    named.placeholder = word;
    return named;
  }
};

namespace types {

constexpr ValueType real(ValueKind kind, Range range) {
  return {.kind = kind, .range = range, .placeholder = kind == ValueKind::time ? "T" : "X"};
}
constexpr ValueType integer(std::int64_t least, std::int64_t most = limits::count) {
  return {.kind = ValueKind::integer, .least = least, .most = most, .placeholder = "N"};
}
/// `names` is a Names table that lives as long as the program.
template <class Table>
constexpr ValueType choice(const Table& names, std::int64_t (*parse)(std::string_view) = nullptr) {
  return {.kind = ValueKind::choice, .choices = names.spellings, .parse = parse};
}

inline constexpr ValueType text{};
inline constexpr ValueType flag{.kind = ValueKind::flag, .placeholder = ""};
inline constexpr ValueType seed{.kind = ValueKind::seed, .placeholder = "N"};
inline constexpr ValueType count = integer(0, INT64_MAX);
inline constexpr ValueType amount = real(ValueKind::number, Range::non_negative);
inline constexpr ValueType positive = real(ValueKind::number, Range::positive);
inline constexpr ValueType probability = real(ValueKind::number, Range::probability);
inline constexpr ValueType coverage{
    .kind = ValueKind::number, .range = Range::probability, .placeholder = "X", .zero_is_nothing = false};
inline constexpr ValueType time = real(ValueKind::time, Range::non_negative);
inline constexpr ValueType positive_time = real(ValueKind::time, Range::positive);
inline constexpr ValueType rate = real(ValueKind::rate, Range::non_negative);
inline constexpr ValueType hourly = real(ValueKind::hourly, Range::probability);
inline constexpr ValueType temperature = real(ValueKind::temperature, Range::positive);
// A saved figure may be anything; if it is wrong, that is for the checker to report.
inline constexpr ValueType stated_number = real(ValueKind::number, Range::any);
inline constexpr ValueType stated_time = real(ValueKind::time, Range::any);
inline constexpr ValueType stated_rate = real(ValueKind::rate, Range::any);

inline constexpr ValueType task{.kind = ValueKind::reference, .element = ElementKind::task};
inline constexpr ValueType processor{.kind = ValueKind::reference, .element = ElementKind::processor};
inline constexpr ValueType link{.kind = ValueKind::reference, .element = ElementKind::link};
inline constexpr ValueType resource{.kind = ValueKind::reference, .element = ElementKind::resource};
inline constexpr ValueType operating_point{.kind = ValueKind::reference,
                                           .element = ElementKind::operating_point};
inline constexpr ValueType time_by_processor{.kind = ValueKind::timing, .element = ElementKind::processor};
inline constexpr ValueType time_by_link{.kind = ValueKind::timing, .element = ElementKind::link};
extern const ValueType time_unit;
/// In bytes, and in bytes per time unit, if they have a unit.
extern const ValueType data;
extern const ValueType bandwidth;
/// A time, which may be written as a frequency.
extern const ValueType period;

// The layouts of groups, lists and maps.
inline constexpr ValueType one_line{};
inline constexpr ValueType lines{.levels_in_lines = 1};
inline constexpr ValueType blocks{.levels_in_lines = 2};

}  // namespace types

/// A value of any type. Flags, choices and references are integers.
struct FieldValue {
  bool present = false;
  double number = 0;
  std::int64_t integer = 0;
  std::string_view text{};
  Timing* timing = nullptr;
};

/// Reads any kind but a reference or a timing, which need a model. Throws InputError with the cause alone.
FieldValue parse_value(const ValueType& type, std::string_view text, std::optional<TimeUnit> unit);

/// Calls `action(elements, word)` with the model's elements of that kind, and the word for one of them.
template <class Action>
decltype(auto) with_elements(const Model& model, ElementKind kind, const Action& action) {
  if (kind == ElementKind::task) return action(model.tasks, "task");
  if (kind == ElementKind::processor) return action(model.processors, "processor");
  if (kind == ElementKind::link) return action(model.links, "link");
  if (kind == ElementKind::resource) return action(model.resources, "resource");
  return action(model.operating_points, "operating point");
}

/// The spelling of a choice, or the name of what a reference refers to.
std::string_view name_of(const Model& model, const ValueType& type, std::size_t index);

}  // namespace ninefold
