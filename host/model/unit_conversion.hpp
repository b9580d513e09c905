#pragma once

#include "ninefold/units.hpp"

namespace ninefold {

/// Rounds once, since each unit is a whole multiple of the smaller ones. For a rate, swap the units.
double convert_time(double value, TimeUnit from, TimeUnit to);

/// `parse_time_unit` for a text that may be none.
std::optional<TimeUnit> time_unit_named(std::string_view text);
/// Whether the text is a unit of data or of bandwidth.
bool is_data_unit(std::string_view text);

/// The size of `Hz` or `kHz`. Higher frequencies are those of clocks, and not of tasks.
std::optional<double> hertz_in(std::string_view unit);
/// Like parse_time, but it also takes a frequency, such as `100 Hz`.
Time parse_period(std::string_view text, std::optional<TimeUnit> unit);

// A small `b` is taken on the slow side: as a byte in data, and as a bit in a bandwidth.
/// Reads `64`, `8 B` or `2 kbit` as bytes. Throws InputError.
double parse_data(std::string_view text);
/// Reads `125` or `500 kbit/s` as bytes per `unit`, under the rules of parse_time.
double parse_bandwidth(std::string_view text, std::optional<TimeUnit> unit);

}  // namespace ninefold
