#pragma once

#include <algorithm>
#include <utility>
#include <vector>

namespace ninefold {

/// When one processor or link is taken.
class Bookings {
 public:
  /// The start of the first gap from `ready` on that is long enough. On a crowded resource it looks only at
  /// the first few and the last few, so that a list schedule stays linear.
  [[nodiscard]] double find(double ready, double length) const { return gap(ready, length).first; }

  /// Takes that gap, and gives its start.
  double book(double ready, double length) {
    const auto [start, place] = gap(ready, length);
    taken_.emplace(taken_.begin() + place, start, start + length);
    return start;
  }

 private:
  [[nodiscard]] std::pair<double, std::ptrdiff_t> gap(double ready, double length) const {
    constexpr std::ptrdiff_t few = 64;
    auto next = std::partition_point(taken_.begin(), taken_.end(),
                                     [&](const auto& slot) { return slot.second <= ready; });
    for (std::ptrdiff_t looked = 0; next != taken_.end() && ready + length > next->first; ++next) {
      if (++looked == few && taken_.end() - next > few) next = taken_.end() - few;
      ready = next->second;
    }
    return {ready, next - taken_.begin()};
  }

  std::vector<std::pair<double, double>> taken_;
};

}  // namespace ninefold
