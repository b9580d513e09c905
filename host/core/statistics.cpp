// All use of Boost.Math is here, since its headers are slow to compile.
#include "host/core/statistics.hpp"

#include <boost/math/special_functions/beta.hpp>
#include <cmath>

namespace ninefold {

double binomial_tail(std::int64_t trials, std::int64_t least, double p) {
  if (least <= 0) return 1;
  if (least > trials || p == 0) return 0;
  if (least == trials) return std::pow(p, static_cast<double>(trials));
  if (least == 1) return -std::expm1(static_cast<double>(trials) * std::log1p(-p));
  return boost::math::ibeta(static_cast<double>(least), static_cast<double>(trials - least + 1), p);
}

Interval proportion_interval(double hits, double trials) {
  const double unseen = -std::expm1(std::log(0.05) / trials);
  if (hits <= 0) return {0, unseen};
  if (hits >= trials) return {1 - unseen, 1};
  const double a = hits + 0.5;
  const double b = trials - hits + 0.5;
  if (std::min(a, b) < 1e4) return {boost::math::ibeta_inv(a, b, 0.025), boost::math::ibeta_inv(a, b, 0.975)};
  // By now the beta distribution is normal, and its inverse slow.
  const double mean = hits / trials;
  const double half_width = 1.959963984540054 * std::sqrt(mean * (1 - mean) / trials);
  return {mean - half_width, mean + half_width};
}

}  // namespace ninefold
