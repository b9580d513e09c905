#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ninefold::formats {

/// A label such as "filter\nC=3 [ms], T=20", taken apart.
struct Caption {
  /// Names and values. A value that is not just a figure, such as "2 x 6", is kept whole. What else follows a
  /// figure goes under the name `text`.
  std::vector<std::pair<std::string, std::string>> named{};
  /// Before the first name.
  bool has_unnamed_figure = false;
};

Caption parse_caption(std::string_view label);

}  // namespace ninefold::formats
