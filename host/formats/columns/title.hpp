#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ninefold::formats {

/// The name of a column or an attribute, taken apart: "Task Period (T) [ms]", "wcet_us", "runtimeInSeconds".
struct Title {
  /// As written, without brackets and unit.
  std::string stem{};
  /// As it would follow a number.
  std::string unit{};
  /// What stands in brackets and is no unit of time: a symbol, a qualifier, or a unit of something else.
  std::string aside{};
  /// Units stand in square brackets more often than symbols do.
  bool square = false;
  /// The unit was written as "1/s" or "per second", so its slash surely means "per".
  bool reciprocal = false;

  /// The unit, or else the aside, which may be one.
  [[nodiscard]] std::string_view unit_or_aside() const { return unit.empty() ? aside : unit; }
};

/// Beside a "(max)", a "(min)" is no minute; `has_maximum` says so.
Title parse_title(std::string_view text, bool has_maximum = false);

/// In lower case, split at signs, spaces and the humps of camel case.
std::vector<std::string> title_words(std::string_view text);
/// Those words joined.
std::string squeezed(std::string_view text);

/// Whether the text is a unit of anything that a model holds.
bool is_unit(std::string_view text);
/// Ticks, cycles and the like, whose length is not known.
bool is_abstract_unit(std::string_view text);
/// The length of the number that the text starts with.
std::size_t number_length(std::string_view text);
/// Whether the text is a number, with or without a unit.
bool is_figure(std::string_view text);

}  // namespace ninefold::formats
