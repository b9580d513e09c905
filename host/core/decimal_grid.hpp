#pragma once

#include <optional>
#include <vector>

namespace ninefold {

/// The least power of ten that makes all values whole numbers, to within rounding, while `total`
/// times it stays below 2^52. Sums of the scaled values are then exact, so that 0.1 + 0.2 ties with 0.3.
std::optional<double> decimal_scale(const std::vector<double>& values, double total);

}  // namespace ninefold
