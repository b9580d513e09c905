#include "host/core/number.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "host/core/text.hpp"

namespace ninefold {
namespace {

std::string_view without_plus(std::string_view text) {
  return text.size() > 1 && text[0] == '+' && text[1] != '-' ? text.substr(1) : text;
}

[[noreturn]] void not_a_number(std::string_view text) {
  const bool comma = text.find(',') != std::string_view::npos;
  throw InputError(
      quote(text) + " is not a number" +
      (comma ? "; write a decimal point, and no thousands separator" : "; write it like 12, 0.5 or 1e-6"));
}

}  // namespace

double require(double value, Range range) {
  if (!std::isfinite(value)) throw InputError(fmt::format("{} is not a finite number", value));
  if (range == Range::probability && (value < 0 || value > 1)) {
    throw InputError(fmt::format("{} is out of range; it must be from 0 to 1", value));
  }
  if (range == Range::positive && value <= 0)
    throw InputError(fmt::format("{} is too small; it must be above 0", value));
  if (range == Range::non_negative && value < 0) {
    throw InputError(fmt::format("{} is negative; it must be 0 or more", value));
  }
  return value + 0.0;  // Turns -0 into 0.
}

std::int64_t require(std::int64_t value, std::int64_t least, std::int64_t most) {
  if (value < least || value > most) {
    throw InputError(fmt::format("{} is out of range; it must be from {} to {}", value, least, most));
  }
  return value;
}

NumberAndRest split_number(std::string_view text) {
  const std::string_view digits = without_plus(trim(text));
  double value = 0;
  const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  const auto length = static_cast<std::size_t>(result.ptr - digits.data());
  const std::string_view rest = trim(digits.substr(length));
  if (length == 0 || rest.find_first_of("0123456789,._'") == 0) not_a_number(text);
  return {digits.substr(0, length), rest};
}

double parse_number(std::string_view text, Range range) {
  const std::string_view digits = without_plus(trim(text));
  if (range == Range::probability && digits.size() > 1 && digits.ends_with('%'))
    return parse_scaled(digits.substr(0, digits.size() - 1), -2, range);
  double value = 0;
  const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (digits.empty() || result.ptr != digits.data() + digits.size()) not_a_number(text);
  if (result.ec != std::errc{})
    throw InputError(quote(text) + " is beyond the range of a double, 1e-308 to 1e308");
  return require(value, range);
}

double parse_scaled(std::string_view text, int power, Range range) {
  parse_number(text, Range::any);
  const std::string_view number = trim(text);
  const std::size_t mark = number.find_first_of("eE");
  const std::int64_t exponent =
      mark == std::string_view::npos ? 0 : parse_integer(number.substr(mark + 1), -9999, 9999);
  return parse_number(fmt::format("{}e{}", number.substr(0, mark), exponent + power), range);
}

std::int64_t parse_integer(std::string_view text, std::int64_t least, std::int64_t most) {
  const std::string_view digits = without_plus(trim(text));
  std::int64_t value = 0;
  const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (result.ec != std::errc{} || result.ptr != digits.data() + digits.size()) {
    const double real = parse_number(text, Range::any);
    if (real != std::floor(real) || std::abs(real) > 0x1p53) {
      throw InputError(fmt::format("{} is not a whole number from {} to {}", quote(text), least, most));
    }
    value = static_cast<std::int64_t>(real);
  }
  return require(value, least, most);
}

std::uint64_t parse_seed(std::string_view text) {
  const std::string_view digits = trim(text);
  std::uint64_t value = 0;
  const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (result.ec != std::errc{} || result.ptr != digits.data() + digits.size()) {
    throw InputError(quote(text) + " is not a whole number from 0 to 2^64 - 1");
  }
  return value;
}

}  // namespace ninefold
