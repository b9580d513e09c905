#include "host/faults/mission.hpp"

#include <array>
#include <cmath>
#include <numeric>

namespace ninefold::faults {
namespace {

/// Half of the Gauss-Legendre rule of ten points on -1 to 1: each abscissa, and its weight.
constexpr std::array<std::pair<double, double>, 5> gauss_rule{{{0.14887433898163121, 0.29552422471475287},
                                                               {0.43339539412924719, 0.26926671930999636},
                                                               {0.67940956829902441, 0.21908636251598204},
                                                               {0.86506336668898451, 0.14945134915058059},
                                                               {0.97390652851717172, 0.066671344308688138}}};

}  // namespace

// Each integrand is a sum of exponentials, with rates up to the total. On panels that halve towards the start
// until that total is small, the rule's error stays near rounding.
Mission::Mission(const std::vector<double>& hazards) {
  const double total = std::accumulate(hazards.begin(), hazards.end(), 0.0);
  Curve times;
  for (double end = 1; end > 0;) {
    const double start = total * end > 1 && end > 1e-30 ? end / 2 : 0;
    for (const auto& [abscissa, weight] : gauss_rule) {
      for (const double side : {-1, 1}) {
        times.push_back(start + (end - start) * (1 + side * abscissa) / 2);
        weights_.push_back((end - start) * weight / 2);
      }
    }
    end = start;
  }
  times.push_back(1);
  weights_.push_back(0);
  const auto add = [&](double hazard, std::vector<Curve>& alive, std::vector<Curve>& dead) {
    Curve& survival = alive.emplace_back();
    Curve& failure = dead.emplace_back();
    for (const double time : times) {
      survival.push_back(std::exp(-hazard * time));
      failure.push_back(-std::expm1(-hazard * time));
    }
  };
  for (const double hazard : hazards) add(hazard, alive_, dead_);
  std::vector<double> later(hazards.size() + 1);
  std::partial_sum(hazards.rbegin(), hazards.rend(), later.rbegin() + 1);
  for (const double hazard : later) add(hazard, all_alive_, any_dead_);
}

void Mission::multiply(Curve& curve, const Curve& factor) {
  for (std::size_t i = 0; i < curve.size(); ++i) curve[i] *= factor[i];
}

Mission::Curve Mission::prefix(std::span<const int> members) const {
  Curve curve(instants(), 1);
  int part = 0;
  for (const int member : members) {
    while (part < member) multiply(curve, alive_[part++]);
    multiply(curve, dead_[part++]);
  }
  return curve;
}

double Mission::mean(const Curve& a, const Curve& b) const {
  double sum = 0;
  for (std::size_t i = 0; i < weights_.size(); ++i) sum += weights_[i] * a[i] * b[i];
  return sum;
}

}  // namespace ninefold::faults
