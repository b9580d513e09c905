#pragma once

#include <cmath>

#include "tests/support/helpers.hpp"

namespace ninefold::testing {

class Virtex : public ::testing::Test {
 protected:
  Model model = read_model(example("virtex5.yaml"));

  [[nodiscard]] double failure_with(const std::vector<int>& replicas) const {
    FpgaResult result;
    result.upset_rate = NAN;
    result.chosen = FpgaDesign{replicas, {NAN, NAN, NAN}};
    return check(model, result).chosen.value().failure_probability.value();
  }
};

}  // namespace ninefold::testing
