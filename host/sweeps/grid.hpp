#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "host/formats/documents/node.hpp"
#include "host/settings/arguments.hpp"

namespace ninefold::sweeps {

/// The values that one flag takes: a list, or a range of whole numbers that is never laid out.
struct Axis {
  /// The flag without its dashes.
  std::string name;
  bool is_switch = false;
  std::vector<std::string> listed{};
  std::int64_t first = 0;
  std::int64_t size = 0;

  [[nodiscard]] std::string value(std::int64_t index) const {
    return listed.empty() ? std::to_string(first + index) : listed[index];
  }
};

/// Every combination of some flags' values. The last axis changes fastest.
class Grid {
 public:
  Grid() = default;
  /// From the entries of a map, whose keys must be among `known`.
  Grid(const std::vector<formats::Node>& entries, const settings::Parameters& known);

  /// Lets this axis, if there is one, change fastest.
  void move_last(std::string_view name);

  [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }
  [[nodiscard]] std::int64_t size() const { return size_; }
  /// By axis.
  [[nodiscard]] std::vector<std::string> values(std::int64_t point) const;
  [[nodiscard]] settings::Arguments arguments(std::int64_t point) const;
  /// Such as " effort=2 method=bsh": the same text in whatever order the plan lists them.
  [[nodiscard]] std::string canonical(std::int64_t point) const;

 private:
  std::vector<Axis> axes_;
  std::int64_t size_ = 1;
};

/// `a` times `b`, refused at `place` if it passes the limit on a plan's jobs.
std::int64_t job_product(std::int64_t a, std::int64_t b, const formats::Node& place);

}  // namespace ninefold::sweeps
