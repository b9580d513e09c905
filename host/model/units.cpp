#include "ninefold/units.hpp"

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

constexpr double hours_a_year = 8760;

bool is_year(std::string_view text) {
  const std::string word = lower(trim(text));
  return word == "year" || word == "years" || word == "yr" || word == "y" || word == "a";
}

/// "b" is a bit by the standard, but often a byte. `small_b` says what to take it for.
std::optional<double> bytes_in(std::string_view unit, double small_b) {
  constexpr std::array<std::pair<std::string_view, double>, 10> prefixes{{{"", 1},
                                                                          {"k", 1e3},
                                                                          {"m", 1e6},
                                                                          {"g", 1e9},
                                                                          {"ki", 0x1p10},
                                                                          {"mi", 0x1p20},
                                                                          {"gi", 0x1p30},
                                                                          {"kilo", 1e3},
                                                                          {"mega", 1e6},
                                                                          {"giga", 1e9}}};
  const std::string word = lower(unit);
  for (const auto& [prefix, factor] : prefixes) {
    if (!word.starts_with(prefix)) continue;
    const std::string_view base = std::string_view(word).substr(prefix.size());
    if (base == "bit" || base == "bits") return factor / 8;
    if (base == "byte" || base == "bytes") return factor;
    if (base == "b") return unit.ends_with('B') ? factor : factor * small_b;
  }
  return std::nullopt;
}

/// The bytes and the time of a unit such as `kbit/s` or `Mbps`.
std::optional<std::pair<double, TimeUnit>> bandwidth_unit(std::string_view unit) {
  const std::size_t slash = unit.find('/');
  if (slash == std::string_view::npos) {
    if (!lower(unit).ends_with("bps")) return std::nullopt;
    // In capitals throughout, the B says nothing.
    const std::string amount(unit.substr(0, unit.size() - 2));
    const auto bytes = bytes_in(unit.ends_with("PS") ? lower(amount) : amount, 0.125);
    return bytes ? std::optional(std::pair(*bytes, TimeUnit::s)) : std::nullopt;
  }
  const auto bytes = bytes_in(trim(unit.substr(0, slash)), 0.125);
  const auto time = time_unit_named(unit.substr(slash + 1));
  return bytes && time ? std::optional(std::pair(*bytes, *time)) : std::nullopt;
}

}  // namespace

double convert_time(double value, TimeUnit from, TimeUnit to) {
  constexpr std::array<double, 7> nanoseconds{1, 1e3, 1e6, 1e9, 60e9, 3600e9, 86400e9};
  const double source = nanoseconds.at(static_cast<std::size_t>(from));
  const double target = nanoseconds.at(static_cast<std::size_t>(to));
  return source >= target ? value * (source / target) : value / (target / source);
}

std::string_view to_string(TimeUnit unit) { return time_unit_names[unit]; }

std::optional<TimeUnit> time_unit_named(std::string_view text) {
  using enum TimeUnit;
  // The two signs are micro and the Greek mu.
  constexpr std::array<std::pair<std::string_view, TimeUnit>, 17> others{{{"\xC2\xB5s", us},
                                                                          {"\xCE\xBCs", us},
                                                                          {"\xC2\xB5sec", us},
                                                                          {"\xCE\xBCsec", us},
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
  for (const TimeUnit unit : {ns, us, ms, s, min, h}) {
    if (word == to_string(unit)) return unit;
  }
  return std::nullopt;
}

TimeUnit parse_time_unit(std::string_view text) {
  if (const auto unit = time_unit_named(text)) return *unit;
  return in_context([] { return "time unit"; }, [&] { return time_unit_names.parse(text); });
}

Time parse_time(std::string_view text, std::optional<TimeUnit> unit) {
  const auto [number, rest] = split_number(text);
  const double value = parse_number(number, Range::non_negative);
  if (rest.empty()) return value;
  if (rest.starts_with('/'))
    throw InputError(quote(text) + " is a rate, not a time; only a period may be a frequency, in Hz");
  const bool years = is_year(rest);
  const TimeUnit written = years ? TimeUnit::h : parse_time_unit(rest);
  return require(convert_time(years ? value * hours_a_year : value, written, needed_unit(unit, text)),
                 Range::non_negative);
}

std::optional<double> hertz_in(std::string_view unit) {
  if (equal_ignoring_case(unit, "Hz")) return 1;
  return equal_ignoring_case(unit, "kHz") ? std::optional(1e3) : std::nullopt;
}

Time parse_period(std::string_view text, std::optional<TimeUnit> unit) {
  const auto [number, rest] = split_number(text);
  const std::optional<double> hertz = hertz_in(rest);
  if (!hertz) return parse_time(text, unit);
  const double second = convert_time(1, TimeUnit::s, needed_unit(unit, text));
  return require(second / (parse_number(number, Range::positive) * *hertz), Range::positive);
}

Rate parse_rate(std::string_view text, std::optional<TimeUnit> unit) {
  const auto [number, rest] = split_number(text);
  if (rest.empty()) return parse_number(number, Range::non_negative);
  const bool fit = equal_ignoring_case(rest, "FIT") || equal_ignoring_case(rest, "FITs");
  const std::size_t per = rest.starts_with('/') ? 1 : lower(rest).starts_with("per ") ? 4 : 0;
  if (!fit && per == 0)
    throw InputError(quote(text) + " is not a rate; write it like 1e-6, 1e-6/h or 100 FIT");
  const bool yearly = !fit && is_year(rest.substr(per));
  const double value = parse_scaled(number, fit ? -9 : 0, Range::non_negative) / (yearly ? hours_a_year : 1);
  const TimeUnit written = fit || yearly ? TimeUnit::h : parse_time_unit(rest.substr(per));
  return require(convert_time(value, needed_unit(unit, text), written), Range::non_negative);
}

bool is_data_unit(std::string_view text) { return bytes_in(text, 1) || bandwidth_unit(text); }

double parse_data(std::string_view text) {
  const auto [number, rest] = split_number(text);
  const std::optional<double> bytes = rest.empty() ? 1 : bytes_in(rest, 1);
  if (!bytes) throw InputError(quote(text) + " is not an amount of data; write it like 64, 8 B or 2 kbit");
  return require(parse_number(number, Range::non_negative) * *bytes, Range::non_negative);
}

double parse_bandwidth(std::string_view text, std::optional<TimeUnit> unit) {
  const auto [number, rest] = split_number(text);
  const double value = parse_number(number, Range::positive);
  if (rest.empty()) return value;
  const auto written = bandwidth_unit(rest);
  if (!written)
    throw InputError(quote(text) + " is not a bandwidth; write it like 125, 500 kbit/s or 2 MB/s");
  return require(convert_time(value * written->first, needed_unit(unit, text), written->second),
                 Range::positive);
}

}  // namespace ninefold
