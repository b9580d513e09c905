#pragma once

#include <deque>

#include "host/analyses/schedule/exact/partial.hpp"

namespace ninefold::analyses::schedule::exact {

enum class Seek {
  shortest,
  /// The same, but a schedule that misses its goal narrowly, or a rate that more work might meet, limits the
  /// bound too.
  bound,
  /// The least hazard below that of the known design.
  safest
};

/// The tree of all choices, searched depth first: replicas, then routers, then orders and routes.
class Tree {
 public:
  /// Only schedules that end by `horizon` count.
  Tree(const Choices& choices, Seek seek, double goal, double horizon, bool whole_times, const Design& known);
  Tree(const Tree&) = delete;
  Tree& operator=(const Tree&) = delete;

  /// Seeks schedules that end before `end`, or for the safest by then, in which the `fixed` tasks stay where
  /// the best has them. Lowers `work`. If that was enough, gives a bound on their makespans: `end` or less.
  std::optional<double> search(double end, std::uint32_t fixed, double& work);

  [[nodiscard]] const std::vector<int>& order() const { return remaining_.order(); }
  /// Of the best schedule, or the horizon.
  [[nodiscard]] double makespan() const { return makespan_; }
  /// Absent unless it is better than the known one.
  [[nodiscard]] const std::optional<kernels::Timetable>& best() const { return best_; }

 private:
  void lower_limit(double end);
  template <class Choose>
  void branch(std::size_t depth, const Choose& choose);
  void descend(std::size_t depth);
  void conclude(const Partial& leaf);

  const kernels::Context& context_;
  Seek seek_;
  bool whole_times_;
  Limits limits_;
  RemainingBounds remaining_;
  /// The nodes from the root down. Each keeps its memory for its siblings.
  std::deque<Partial> stack_;
  /// Of the best schedule.
  std::vector<std::uint32_t> hosts_;
  double makespan_;
  std::optional<kernels::Timetable> best_;
  std::uint32_t fixed_ = 0;
  double bound_ = 0;
  double work_ = 0;
  double next_look_ = 0;
};

}  // namespace ninefold::analyses::schedule::exact
