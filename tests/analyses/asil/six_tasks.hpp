#pragma once

#include "tests/support/helpers.hpp"

namespace ninefold::testing {

class SixTasks : public ::testing::Test {
 protected:
  Model model = read_model(example("asil-six-tasks.yaml"));

  static double reliability(const AsilResult& result) {
    return 1 - result.figures.failure_probability.value();
  }
};

}  // namespace ninefold::testing
