#include "host/injection/fault_draw.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ninefold::injection {
namespace {

std::size_t place_on(const std::vector<double>& axis, double at) {
  return std::upper_bound(axis.begin(), axis.end() - 1, at) - axis.begin();
}

}  // namespace

FaultDraw::FaultDraw(const std::vector<Replay::Target>& targets, std::optional<int> likely_count) {
  for (std::size_t i = 0; i < targets.size(); ++i) {
    if (!(targets[i].hazard > 0)) continue;
    targets_.push_back(i);
    axis_.push_back(total_hazard() + targets[i].hazard);
  }
  for (const std::size_t i : targets_)
    boost_.push_back(0.5 / total_hazard() + 0.5 / (targets[i].hazard * static_cast<double>(targets_.size())));
  if (!likely_count || targets_.empty()) return;
  natural_share_ = std::clamp(total_hazard() / 2, 0.1, 0.8);
  std::vector<double> shares(*likely_count + 1, 1);
  for (int more = 0; more < 8; ++more) shares.push_back(shares.back() / 3);
  std::partial_sum(shares.begin(), shares.end(), std::back_inserter(count_axis_));
  // Nature gives a sequence of k faults with the density exp(-total) / k! times their hazards.
  double factor = std::exp(total_hazard()) / count_axis_.back();
  for (std::size_t count = 0; count < shares.size(); factor *= static_cast<double>(++count))
    count_boost_.push_back(shares[count] * factor);
}

double FaultDraw::draw(kernels::Random& random, FunctionRef<void(std::size_t)> strike) const {
  if (targets_.empty()) return 1;
  std::size_t count = 0;
  double boost = 1;
  const auto hit = [&](std::size_t place) {
    ++count;
    boost *= boost_[place];
    strike(targets_[place]);
  };
  if (random.coarse_uniform() < natural_share_) {
    for (double at = -std::log(random.uniform()); at < total_hazard(); at -= std::log(random.uniform()))
      hit(place_on(axis_, at));
  } else {
    for (std::size_t left = place_on(count_axis_, random.coarse_uniform() * count_axis_.back()); left > 0;
         --left)
      hit(random.few(2) == 0 ? random.below(static_cast<int>(targets_.size()))
                             : place_on(axis_, random.coarse_uniform() * total_hazard()));
  }
  return 1 / (natural_share_ +
              (count < count_boost_.size() ? (1 - natural_share_) * count_boost_[count] * boost : 0));
}

}  // namespace ninefold::injection
