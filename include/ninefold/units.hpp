#pragma once

#include <optional>
#include <string_view>

#include "ninefold/quantity.hpp"

namespace ninefold {

enum class TimeUnit { ns, us, ms, s, min, h, day };

std::string_view to_string(TimeUnit unit);

/// Reads `ms`, `µs`, `hours` and the like. Throws InputError.
TimeUnit parse_time_unit(std::string_view text);

/// Reads `5` or `5 ms` as a time in `unit`. Without a `unit`, only a bare number is accepted.
/// Throws InputError, also for a negative or infinite value.
Time parse_time(std::string_view text, std::optional<TimeUnit> unit);

/// Reads `1e-6`, `1e-6/h` or `100 FIT` as a rate per `unit`, under the rules of parse_time.
Rate parse_rate(std::string_view text, std::optional<TimeUnit> unit);

}  // namespace ninefold
