#include "host/analyses/asil/check_paths.hpp"

#include <algorithm>
#include <cmath>

namespace ninefold::analyses::asil {

/// Bellman and Ford's method.
std::vector<long double> PathChecker::relaxed(const Edge& edge, std::size_t source) const {
  std::vector<long double> times(model_.processors.size(), model_.links.empty() ? 1 : INFINITY);
  times[source] = 0;
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t link = 0; link < model_.links.size(); ++link) {
      const std::vector<std::size_t>& ends = model_.links[link].connects;
      meter_.add(4 * ends.size());
      const std::optional<double> hop = time_on(model_, edge, link);
      if (!hop) continue;
      long double arrival = INFINITY;
      for (const std::size_t end : ends) arrival = std::min(arrival, times[end] + *hop);
      for (const std::size_t end : ends) {
        changed = changed || arrival < times[end];
        times[end] = std::min(times[end], arrival);
      }
    }
  }
  return times;
}

std::vector<double> PathChecker::delays(const Edge& edge, std::size_t source) {
  meter_.add(10 + 2 * model_.processors.size());
  if (!edge.time.entries().empty()) {
    const std::vector<long double> times = relaxed(edge, source);
    return {times.begin(), times.end()};
  }
  std::vector<long double>& of_one = of_one_[{edge.data.has_value(), source}];
  if (of_one.empty()) of_one = relaxed(edge.data ? Edge{.data = 1} : Edge{.time = 1.0}, source);
  const double size = edge.data ? *edge.data : edge.time.everywhere().value_or(0).value();
  std::vector<double> times;
  times.reserve(of_one.size());
  for (const long double time : of_one)
    times.push_back(static_cast<double>(std::isinf(time) ? time : size * time));
  return times;
}

}  // namespace ninefold::analyses::asil
