#pragma once

#include "kernels/random.hpp"
#include "ninefold/generate.hpp"

namespace ninefold::generators {

/// Draws with integer and basic floating-point arithmetic only, which every machine does alike.
class Draw {
 public:
  /// Each `part` of a model has its own numbers, so that changing one option leaves the others' draws alone.
  Draw(std::uint64_t seed, std::uint32_t part) : random_(seed, part, 0) {}

  int between(int least, int most) { return least + random_.below(most - least + 1); }
  double uniform() { return random_.uniform(); }
  /// A whole number if both ends are, and else one of six digits.
  double from(const Span& span);

 private:
  kernels::Random random_;
};

/// To six significant digits, which also hides how a machine rounds `pow`.
double six_digits(double value);

/// Adds edges without times to the model's tasks, each from a lower index to a higher.
void add_edges(Model& model, GraphShape shape, double edge_probability, Draw draw);

}  // namespace ninefold::generators
