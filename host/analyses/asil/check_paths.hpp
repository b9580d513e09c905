#pragma once

#include <map>
#include <vector>

#include "host/core/stopping.hpp"
#include "ninefold/model.hpp"

namespace ninefold::analyses::asil {

/// The checker's own account of how long data takes between ECUs.
class PathChecker {
 public:
  PathChecker(const Model& model, const WorkMeter& meter) : model_(model), meter_(meter) {}

  /// By ECU: the least time from `source`, which is infinite where there is no path.
  std::vector<double> delays(const Edge& edge, std::size_t source);

 private:
  [[nodiscard]] std::vector<long double> relaxed(const Edge& edge, std::size_t source) const;

  const Model& model_;
  const WorkMeter& meter_;
  /// For a time or data of 1: by whether it is data, and by source.
  std::map<std::pair<bool, std::size_t>, std::vector<long double>> of_one_;
};

}  // namespace ninefold::analyses::asil
