#pragma once

#include <cmath>
#include <cstdint>
#include <random>

#include "ninefold/model.hpp"

namespace ninefold::testing {

/// Draws alike with every standard library, unlike the standard's distributions.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  int between(int least, int most) { return least + static_cast<int>(engine_() % (most - least + 1)); }
  bool one_in(int count) { return between(1, count) == 1; }
  double real(double least, double most) {
    return least + (most - least) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  double power_of_ten(double least, double most) { return std::pow(10, real(least, most)); }

 private:
  std::mt19937_64 engine_;
};

/// Up to `most_inputs` edges into each task, from the 20 before it, with no times.
void add_random_edges(Model& model, Dice& dice, int most_inputs);

/// Any kind of platform and edge: buses, rings, stars and trees; restricted placement; zeros and
/// ties; links more and less reliable than processors. The platform is connected unless `islands`.
Model wild_model(std::uint64_t seed, int tasks, int processors, bool islands = false);

/// As in Section 6 of Girault and Kalla: completely connected, all times from 5 to 15.
Model paper_model(std::uint64_t seed, int tasks, const std::vector<double>& processor_rates,
                  double link_rate);

}  // namespace ninefold::testing
