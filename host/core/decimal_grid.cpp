#include "host/core/decimal_grid.hpp"

#include <cmath>

namespace ninefold {

std::optional<double> decimal_scale(const std::vector<double>& values, double total) {
  double scale = 1;
  for (const double value : values) {
    // 10^22 is the last power of ten that a double holds exactly.
    while (std::abs(value * scale - std::round(value * scale)) > 1e-15 * value * scale && scale < 1e23)
      scale *= 10;
  }
  return scale < 1e23 && total * scale < 0x1p52 ? std::optional(scale) : std::nullopt;
}

}  // namespace ninefold
