#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "host/analyses/schedule/design.hpp"

namespace ninefold::analyses::schedule::exact {

inline constexpr int most_tasks = 20;
inline constexpr int most_edges = 40;
inline constexpr int most_processors = 6;

/// A path that passes no processor and no link twice. Any other takes longer and is less reliable.
struct Route {
  /// Each link, with the time on it.
  std::vector<std::pair<int, double>> hops;
  double time = 0;
  double hazard = 0;
};

/// The routes of one edge between two processors.
struct Way {
  /// The quickest first.
  std::vector<Route> routes;
  /// The least of each; infinite if there is no route.
  double time = kernels::infinity;
  double hazard = kernels::infinity;
};

/// A set of processors for a task, a bit each.
struct Subset {
  std::uint32_t hosts = 0;
  /// Without transfers.
  double hazard = 0;
  double work = 0;
};

/// All that a routed schedule of a small model can choose from.
struct Choices {
  const Study& study;
  int processors = 0;
  /// [task × processors + processor]
  std::vector<double> wcet{};
  /// By task, the least work first.
  std::vector<std::vector<Subset>> subsets{};
  /// [(edge × processors + source) × processors + target]
  std::vector<Way> ways{};
  /// No schedule without replication has a higher hazard, or rate.
  double worst_hazard = 0;
  double worst_rate = 0;

  [[nodiscard]] double wcet_of(int task, int processor) const { return wcet[task * processors + processor]; }
  [[nodiscard]] const Way& way(int edge, int source, int target) const {
    return ways[(edge * processors + source) * processors + target];
  }
};

/// Absent if the model is too large, or its platform has too many routes or is not connected.
std::optional<Choices> list_choices(const Study& study);

}  // namespace ninefold::analyses::schedule::exact
