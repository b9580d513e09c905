#pragma once

#include <algorithm>
#include <span>
#include <string_view>

#include "host/formats/columns/title.hpp"

// What the columns of tables and the attributes of graphs are called in the field.
namespace ninefold::formats {

/// The list of a model that columns or attributes describe.
struct Listing {
  /// Such as `tasks`.
  std::string_view name;
  /// Those that can be read.
  std::span<const std::string_view> keys;
  bool graph = false;

  [[nodiscard]] bool reads(std::string_view key) const { return std::ranges::count(keys, key) > 0; }
};

/// What it means for an answer if a column is not read.
enum class Bearing {
  none,
  unknown,
  /// Unless it holds only zeros, no answer is sound.
  timing,
  /// Likewise, for a column that seems to say which tasks come before or after a task.
  precedence,
  /// Likewise, unless it says yes throughout.
  preemption
};

/// How surely a name stands for its key.
enum class Fit { exact, usual, loose };

struct Meaning {
  /// Empty if there is none.
  std::string_view key{};
  Bearing bearing = Bearing::unknown;
  Fit fit = Fit::exact;
  /// Of two names for one key, the lower is taken.
  int rank = 0;
};

/// Clears the title's aside if that is part of the meaning, as in "Period (T)" and "WCET (HI)".
Meaning meaning_of(Title& title, const Listing& listing);

/// Whether an attribute of a whole graph belongs to its drawing, or follows from its nodes.
bool only_describes_graph(std::string_view name);

}  // namespace ninefold::formats
