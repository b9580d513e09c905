#include "host/analyses/schedule/goal_range.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "host/analyses/schedule/bsh.hpp"
#include "host/core/number.hpp"

namespace ninefold::analyses::schedule {
namespace {

constexpr int most_goals = 30;

/// …, 0.5, 1, 2, 5, 10, … with 1 at step 0. Parsed, so that it is the double that a user would type.
double ladder(int step) {
  constexpr std::array<int, 3> digits{1, 2, 5};
  const int within = (step % 3 + 3) % 3;
  return parse_number(fmt::format("{}e{}", digits.at(within), (step - within) / 3), Range::positive);
}

int first_step_from(double value) {
  int step = 3 * static_cast<int>(std::floor(std::log10(std::max(value, 1e-300))));
  while (ladder(step) < value) ++step;
  return step;
}

}  // namespace

std::vector<double> reachable_goals(const Study& study, std::vector<DesignPtr>* ends) {
  const std::vector<DesignPtr> designs = run_bsh(study, {kernels::infinity, -1});
  if (ends != nullptr) *ends = designs;
  if (!designs[0] || !designs[1]) throw Abandoned();
  return goals_between(risk(study, *designs[0]), risk(study, *designs[1]));
}

std::vector<double> goals_between(double loosest, double tightest) {
  tightest = std::min(loosest, tightest);
  if (loosest == 0) return {0};
  const int top = first_step_from(loosest);
  // A part that never fails makes 0 reachable, and no end of goals on the way there.
  const int bottom = tightest > 0 ? first_step_from(tightest) : std::max(top - 18, -900);
  const int decades = (top - bottom) / (3 * most_goals) + 1;
  const int stride = top - bottom < most_goals ? 1 : 3 * decades;
  std::vector<double> goals;
  for (int step = top; step >= bottom; --step) {
    if (step == top || step == bottom || step % stride == 0) goals.push_back(ladder(step));
  }
  if (tightest == 0) goals.push_back(0);
  return goals;
}

}  // namespace ninefold::analyses::schedule
