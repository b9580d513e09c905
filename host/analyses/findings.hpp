#pragma once

#include <fmt/format.h>

#include <cmath>
#include <string_view>
#include <vector>

#include "host/core/number_text.hpp"
#include "host/core/stopping.hpp"
#include "host/core/times.hpp"
#include "ninefold/check.hpp"

// What the checkers of all analyses share.
namespace ninefold::analyses {

inline constexpr double nine_digits = 1e-9;

/// Whether an interval has this length, to nine digits or to the rounding of its end.
inline bool lasts(Time start, Time end, double length) {
  return std::abs(end.value() - start.value() - length) <=
         nine_digits * length + time_rounding * std::abs(end.value());
}

/// Whether both are finite, and neither is negative.
inline bool in_range(Time start, Time end) {
  return std::isfinite(start.value()) && std::isfinite(end.value()) && start >= 0 && end >= 0;
}

/// The hazard of a group that fails when all its members do, from theirs. Within 1e-14 relative
/// for any hazards whose product does not underflow.
long double parallel_hazard(const std::vector<long double>& hazards);

/// A stay on a resource that serves one at a time. `owner` tells the caller what it is.
struct Occupation {
  std::size_t resource;
  Time start;
  Time end;
  std::size_t owner;
};

/// Each occupation that starts before an earlier one on its resource has ended, with that one first.
std::vector<std::pair<Occupation, Occupation>> overlaps(std::vector<Occupation> occupations,
                                                        const WorkMeter& meter);

class Findings {
 public:
  explicit Findings(std::vector<Violation>& violations) : violations_(violations) {}

  /// Numbers are shown without the noise in their last digits.
  template <class... Args>
  void add(std::string_view rule, fmt::format_string<const Args&...> format, const Args&... args) {
    violations_.push_back(
        {std::string(rule), fmt::format(fmt::runtime(fmt::string_view(format)), shown(args)...)});
  }

  /// Adds a `figure` violation unless the two agree to nine digits. A stated NaN claims nothing.
  void compare(std::string_view name, double stated, double recomputed);

  /// Adds a `deadline` violation if there is one, and the makespan is past it.
  void meet_deadline(const Model& model, const std::optional<Time>& deadline, Time makespan);

  [[nodiscard]] std::size_t count() const { return violations_.size(); }

 private:
  template <class T>
  static decltype(auto) shown(const T& value) {
    if constexpr (std::is_floating_point_v<T>) {
      return rounded(static_cast<double>(value), 13);
    } else {
      return (value);
    }
  }

  std::vector<Violation>& violations_;
};

/// For what a solver has made, such as "a schedule": a violation is then a fault in ninefold.
void insist_on(const Verdict& checked, std::string_view what);

[[noreturn]] void refuse_index(std::string_view what, std::size_t index, std::size_t count);

/// Throws InputError unless `index` is below `count`.
inline void require_index(std::string_view what, std::size_t index, std::size_t count) {
  if (index >= count) refuse_index(what, index, count);
}

}  // namespace ninefold::analyses
