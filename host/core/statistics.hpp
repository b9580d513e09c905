#pragma once

#include <cstdint>

namespace ninefold {

/// The chance of `least` or more events in `trials` independent ones of chance `p` each. It keeps
/// 12 digits down to 1e-300.
double binomial_tail(std::int64_t trials, std::int64_t least, double p);

struct Interval {
  double low = 0;
  double high = 1;
};

/// A 95% interval for a chance, from `hits` in `trials`; both may be fractional. It is Jeffreys's,
/// and one-sided if all or none were hits.
Interval proportion_interval(double hits, double trials);

}  // namespace ninefold
