#include "host/analyses/periodic/tick_grid.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/decimal_grid.hpp"

namespace ninefold::analyses::periodic {
namespace {

/// The power of ten that makes a time whole, if it has at most 12 digits. With more it is no decimal that
/// someone wrote, but what a division left.
std::optional<double> own_scale(double time) {
  const std::optional<double> scale = decimal_scale({time}, time);
  return scale && (*scale == 1 || time * *scale < 1e12) ? scale : std::nullopt;
}

}  // namespace

TickGrid::TickGrid(const std::vector<double>& times) {
  const double longest = *std::max_element(times.begin(), times.end());
  const std::optional<double> scale = decimal_scale(times, 0);
  const auto fits_in_parts = [](double time) { return own_scale(time).has_value(); };
  exact_ = scale && (longest * *scale < 0x1p52 ||
                     (longest * *scale < 0x1p58 && std::all_of(times.begin(), times.end(), fits_in_parts)));
  scale_ = scale && exact_ ? *scale : std::pow(10, std::floor(std::log10(0x1p52 / longest)));
}

Ticks TickGrid::ticks(double time, bool round_up) const {
  const double scaled = time * scale_;
  if (exact_ && scaled >= 0x1p52) {
    // A double cannot hold the product.
    const double own = own_scale(time).value_or(1);
    return std::llround(time * own) * std::llround(scale_ / own);
  }
  const double whole = std::round(scaled);
  return static_cast<Ticks>(exact_ || std::abs(scaled - whole) < 2e-16 * scaled ? whole
                            : round_up                                          ? std::ceil(scaled)
                                                                                : std::floor(scaled));
}

}  // namespace ninefold::analyses::periodic
