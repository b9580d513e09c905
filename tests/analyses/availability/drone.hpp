#pragma once

#include "tests/support/helpers.hpp"

namespace ninefold::testing {

class Drone : public ::testing::Test {
 protected:
  std::string text = file_text(example("uav.yaml"));

  /// Outputs are Com, Video and Rec.
  [[nodiscard]] double available(std::size_t output, Policy policy) const {
    return 1 - availability(parse_model(text)).outputs.at(output).unavailability[policy].value();
  }

  [[nodiscard]] ::testing::AssertionResult refused_with(const std::string& from, const std::string& to,
                                                        const std::vector<std::string>& parts) const {
    return refuses([&] { availability(parse_model(replaced(text, from, to))); }, parts);
  }
};

}  // namespace ninefold::testing
