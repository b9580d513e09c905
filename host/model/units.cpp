#include "ninefold/units.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "host/core/number.hpp"
#include "host/core/spellings.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold {
namespace {

TimeUnit needed_unit(std::optional<TimeUnit> unit, std::string_view text) {
  if (unit) return *unit;
  throw InputError(
      quote(text) +
      " has a unit, but the model's times are abstract; set time_unit in the model, or pass --time-unit");
}

/// number × 1e-9, by moving the decimal exponent, so that `0.3 FIT` is the very double of `3e-10/h`.
double billionths(std::string_view number) {
  parse_number(number, Range::non_negative);
  const std::size_t mark = number.find_first_of("eE");
  const std::int64_t exponent =
      mark == std::string_view::npos ? 0 : parse_integer(number.substr(mark + 1), -9999, 9999);
  return parse_number(fmt::format("{}e{}", number.substr(0, mark), exponent - 9), Range::non_negative);
}

}  // namespace

double convert_time(double value, TimeUnit from, TimeUnit to) {
  constexpr std::array<double, 7> nanoseconds{1, 1e3, 1e6, 1e9, 60e9, 3600e9, 86400e9};
  const double source = nanoseconds.at(static_cast<std::size_t>(from));
  const double target = nanoseconds.at(static_cast<std::size_t>(to));
  return source >= target ? value * (source / target) : value / (target / source);
}

std::string_view to_string(TimeUnit unit) { return time_unit_names[unit]; }

TimeUnit parse_time_unit(std::string_view text) {
  using enum TimeUnit;
  // The two signs are micro and the Greek mu.
  constexpr std::array<std::pair<std::string_view, TimeUnit>, 15> others{{{"\xC2\xB5s", us},
                                                                          {"\xCE\xBCs", us},
                                                                          {"nanosecond", ns},
                                                                          {"microsecond", us},
                                                                          {"millisecond", ms},
                                                                          {"nsec", ns},
                                                                          {"usec", us},
                                                                          {"msec", ms},
                                                                          {"sec", s},
                                                                          {"second", s},
                                                                          {"minute", min},
                                                                          {"hr", h},
                                                                          {"hour", h},
                                                                          {"d", day},
                                                                          {"day", day}}};
  const std::string word = lower(trim(text));
  for (const auto& [spelling, unit] : others) {
    if (word == spelling || (spelling.size() > 1 && word == std::string(spelling) + "s")) return unit;
  }
  return in_context([] { return "time unit"; }, [&] { return time_unit_names.parse(text); });
}

Time parse_time(std::string_view text, std::optional<TimeUnit> unit) {
  const auto [number, rest] = split_number(text);
  const double value = parse_number(number, Range::non_negative);
  if (rest.empty()) return value;
  const TimeUnit written = parse_time_unit(rest);
  return require(convert_time(value, written, needed_unit(unit, text)), Range::non_negative);
}

Rate parse_rate(std::string_view text, std::optional<TimeUnit> unit) {
  const auto [number, rest] = split_number(text);
  if (rest.empty()) return parse_number(number, Range::non_negative);
  const bool fit = equal_ignoring_case(rest, "FIT");
  const std::size_t per = rest.starts_with('/') ? 1 : lower(rest).starts_with("per ") ? 4 : 0;
  if (!fit && per == 0)
    throw InputError(quote(text) + " is not a rate; write it like 1e-6, 1e-6/h or 100 FIT");
  const double value = fit ? billionths(number) : parse_number(number, Range::non_negative);
  const TimeUnit written = fit ? TimeUnit::h : parse_time_unit(rest.substr(per));
  return require(convert_time(value, needed_unit(unit, text), written), Range::non_negative);
}

}  // namespace ninefold
