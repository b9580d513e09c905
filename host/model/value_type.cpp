#include "host/model/value_type.hpp"

#include "host/core/spellings.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold {
namespace {

/// A bare number could be either scale, so the unit is required.
double parse_kelvin(std::string_view text) {
  const auto [number, unit] = split_number(text);
  const bool celsius = equal_ignoring_case(unit, "C") || unit == "\u00B0C";
  if (!celsius && !equal_ignoring_case(unit, "K"))
    throw InputError(quote(text) + " needs its unit, like 85 C or 358 K");
  return parse_number(number, Range::any) + (celsius ? 273.15 : 0);
}

double parse_real(const ValueType& type, std::string_view text, std::optional<TimeUnit> unit) {
  if (type.parse_with_unit != nullptr) return type.parse_with_unit(text, unit);
  if (type.kind == ValueKind::number || type.range == Range::any) return parse_number(text, type.range);
  if (type.kind == ValueKind::temperature) return parse_kelvin(text);
  if (type.kind == ValueKind::time) return parse_time(text, unit).value();
  return parse_rate(text, type.kind == ValueKind::hourly ? TimeUnit::h : unit).value();
}

constexpr ValueType with_unit(ValueType type, decltype(type.parse_with_unit) parse) {
  type.parse_with_unit = parse;
  return type;
}

}  // namespace

constinit const ValueType types::data = with_unit(
    amount, [](std::string_view text, std::optional<TimeUnit> /*unit*/) { return parse_data(text); });
constinit const ValueType types::bandwidth = with_unit(positive, parse_bandwidth);
constinit const ValueType types::period = with_unit(
    positive_time,
    [](std::string_view text, std::optional<TimeUnit> unit) { return parse_period(text, unit).value(); });
constinit const ValueType types::time_unit = choice(time_unit_names, [](std::string_view word) {
                                               return static_cast<std::int64_t>(parse_time_unit(word));
                                             }).called("U");

FieldValue parse_value(const ValueType& type, std::string_view text, std::optional<TimeUnit> unit) {
  FieldValue value{.present = true, .text = text};
  if (type.kind == ValueKind::flag) {
    value.integer = parse_flag(text) ? 1 : 0;
  } else if (type.kind == ValueKind::integer) {
    value.integer = parse_integer(text, type.least, type.most);
  } else if (type.kind == ValueKind::seed) {
    value.integer = static_cast<std::int64_t>(parse_seed(text));
  } else if (type.kind == ValueKind::choice) {
    value.integer = type.parse != nullptr ? type.parse(text) : parse_choice(text, type.choices);
  } else if (type.kind != ValueKind::text) {
    value.number = parse_real(type, text, unit);
    if (type.kind == ValueKind::hourly && type.range == Range::probability && value.number > 1)
      throw InputError(quote(text) +
                       " is out of range; a bare figure is per hour and from 0 to 1, so for FIT write 10FIT");
    value.number = require(value.number, type.range);
  }
  return value;
}

std::string_view name_of(const Model& model, const ValueType& type, std::size_t index) {
  if (type.kind == ValueKind::choice) return index < type.choices.size() ? type.choices[index] : "";
  return with_elements(model, type.element, [&](const auto& elements, std::string_view /*word*/) {
    return std::string_view(elements.at(index).name);
  });
}

}  // namespace ninefold
