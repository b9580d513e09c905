#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "ninefold/error.hpp"

// These throw InputError with the cause alone; `in_context` adds the place.
namespace ninefold {

/// What a finite number may be.
enum class Range { any, non_negative, positive, probability };

/// Returns `value` if it is finite and in range.
double require(double value, Range range);
std::int64_t require(std::int64_t value, std::int64_t least, std::int64_t most);

/// Splits the decimal number at the start of `text` from the rest, and trims both.
struct NumberAndRest {
  std::string_view number;
  std::string_view rest;
};
NumberAndRest split_number(std::string_view text);

/// Reads a decimal number that fills the text but for padding, the same in every locale. A probability may be
/// written in per cent.
double parse_number(std::string_view text, Range range);
/// The number times 10^power, by moving its exponent, so that `99.9%` is the very double of `0.999`.
double parse_scaled(std::string_view text, int power, Range range);
/// Also takes `4.0` and `1e6`.
std::int64_t parse_integer(std::string_view text, std::int64_t least, std::int64_t most);
std::uint64_t parse_seed(std::string_view text);

/// Calls `action`, and puts `place()` before the message of an InputError from it.
template <class Place, class Action>
auto in_context(const Place& place, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw InputError(std::string(place()) + ": " + error.what());
  }
}

/// `require` for an option of the API, named in the message.
template <class T, class... Bounds>
T require_option(std::string_view name, T value, Bounds... bounds) {
  return in_context([&] { return name; }, [&] { return require(value, bounds...); });
}

}  // namespace ninefold
