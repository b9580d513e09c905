#pragma once

#include <string>
#include <vector>

// The units that a line of free text names.
namespace ninefold::formats {

struct UnitMention {
  std::string unit;
  /// As in "Unit: us" and "times in us".
  bool of_all_times;
};

/// The units of time. One with a factor comes as a single mention without a unit.
std::vector<UnitMention> units_mentioned(const std::string& line);

/// The keys that take a unit which the line names, other than one of time.
std::string keys_of_other_units(const std::string& line);

}  // namespace ninefold::formats
