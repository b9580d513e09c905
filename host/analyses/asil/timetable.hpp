#pragma once

#include "host/analyses/asil/catalogue.hpp"
#include "host/analyses/asil/message_times.hpp"
#include "host/core/stopping.hpp"

namespace ninefold::analyses::asil {

/// The tasks by falling upward rank (Equation 8), each after its predecessors.
std::vector<int> rank_order(const Catalogue& catalogue, const Graph& graph, const WorkMeter& meter = {});

/// List-schedules an allocation. A replica waits for its ECU and for every replica of each
/// predecessor, plus the edge's time between their ECUs. Without a path, it waits for ever.
class Timetable {
 public:
  Timetable(const Catalogue& catalogue, const Graph& graph, const WorkMeter& meter = {});

  void clear();
  /// The predecessors must have been placed.
  [[nodiscard]] double earliest_start(const Allocation& allocation, int task, int ecu) const;
  /// Gives the task's last end.
  double place(const Allocation& allocation, int task);
  /// Places all tasks anew, and gives the makespan.
  double lay_out(const Allocation& allocation, const std::vector<int>& order);

  /// Of the allocation last laid out: an edge for each pair of its replicas that no path joins.
  [[nodiscard]] std::vector<int> unjoined(const Allocation& allocation) const;

  [[nodiscard]] double start(int task, int replica) const { return times_[task].starts[replica]; }
  [[nodiscard]] double end(int task, int replica) const { return times_[task].ends[replica]; }
  /// The sum of each task's last end, since the last `clear`.
  [[nodiscard]] double end_sum() const { return end_sum_; }

 private:
  struct Times {
    std::array<double, 4> starts;
    std::array<double, 4> ends;
    int count;
  };

  const Catalogue& catalogue_;
  const Graph& graph_;
  WorkMeter meter_;
  MessageTimes message_times_;
  std::vector<double> ecu_free_;
  std::vector<Times> times_;
  double end_sum_ = 0;
};

/// No allocation ends earlier: the longest path at the shortest times that any scheme allows.
double makespan_bound(const Catalogue& catalogue, const Graph& graph, const WorkMeter& meter = {});

}  // namespace ninefold::analyses::asil
