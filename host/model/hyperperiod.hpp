#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ninefold/model.hpp"

namespace ninefold {

struct Hyperperiod {
  double length = 0;
  /// Of all the periods together.
  double jobs = 0;
};

/// Absent if the periods have no common multiple within about 1e12 times the longest.
std::optional<Hyperperiod> hyperperiod_of(const std::vector<double>& periods);

/// Why these periods of the model's tasks give too many jobs, and which nearby ones would not.
std::string too_many_jobs(const Model& model, const std::vector<double>& periods);

}  // namespace ninefold
