#include "host/analyses/findings.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <tuple>

#include "ninefold/error.hpp"

namespace ninefold::analyses {

long double parallel_hazard(const std::vector<long double>& hazards) {
  if (hazards.size() == 1) return hazards[0];
  double failure = 1;
  for (const long double hazard : hazards) failure *= -std::expm1(-static_cast<double>(hazard));
  if (failure < 0.5) return -std::log1p(-failure);
  // Near 1 the digits are in the chance to survive: a sum over which member is the first that
  // does, scaled by the largest term so that it cannot underflow.
  const long double least = *std::min_element(hazards.begin(), hazards.end());
  long double survival = 0;
  long double all_before_failed = 1;
  for (const long double hazard : hazards) {
    survival += all_before_failed * std::exp(least - hazard);
    all_before_failed *= -std::expm1(-hazard);
  }
  return least - std::log(survival);
}

std::vector<std::pair<Occupation, Occupation>> overlaps(std::vector<Occupation> occupations,
                                                        const WorkMeter& meter) {
  const auto key = [](const Occupation& o) {
    return std::tuple(o.resource, o.start.value(), o.end.value(), o.owner);
  };
  const auto before =
      meter.counting([&](const Occupation& a, const Occupation& b) { return key(a) < key(b); });
  // Most results list the stays on each resource in order of time, so grouping them is all it takes.
  std::vector<std::size_t> places;
  for (const Occupation& each : occupations) {
    if (each.resource + 2 > places.size()) places.resize(each.resource + 2);
    ++places[each.resource + 1];
  }
  std::partial_sum(places.begin(), places.end(), places.begin());
  for (const Occupation& each : std::vector(occupations)) occupations[places[each.resource]++] = each;
  if (!std::is_sorted(occupations.begin(), occupations.end(), before))
    std::sort(occupations.begin(), occupations.end(), before);
  std::vector<std::pair<Occupation, Occupation>> found;
  const Occupation* last_to_end = nullptr;
  for (const Occupation& next : occupations) {
    const bool same = last_to_end != nullptr && last_to_end->resource == next.resource;
    if (same && earlier(next.start, last_to_end->end) && earlier(last_to_end->start, next.end)) {
      found.emplace_back(*last_to_end, next);
    }
    if (!same || next.end > last_to_end->end) last_to_end = &next;
  }
  return found;
}

void Findings::compare(std::string_view name, double stated, double recomputed) {
  if (std::isnan(stated) || stated == recomputed) return;
  if (std::isfinite(recomputed) && std::abs(stated - recomputed) <= nine_digits * std::abs(recomputed))
    return;
  add("figure", "{} is stated as {}, but is {}", name, stated, recomputed);
}

void Findings::meet_deadline(const Model& model, const std::optional<Time>& deadline, Time makespan) {
  if (!deadline || in_time(model, makespan, *deadline)) return;
  add("deadline", "the last task ends at {}, after the deadline of {}", makespan.value(), deadline->value());
}

void insist_on(const Verdict& checked, std::string_view what) {
  if (!checked.valid())
    throw std::logic_error(fmt::format("{} failed its check: {}", what, checked.violations.front().message));
}

void refuse_index(std::string_view what, std::size_t index, std::size_t count) {
  throw InputError(fmt::format("the result refers to {} {}, but the model has {}", what, index, count));
}

}  // namespace ninefold::analyses
