#pragma once

#include "host/analyses/schedule/table/wires.hpp"

namespace ninefold::analyses::schedule::table {

/// How well a design keeps its times. A share is of a deadline, a period or a max_latency.
struct Punctuality {
  /// The largest share used of a deadline or a max_latency, and the mean over all tasks and chains.
  double largest = 0;
  double mean = 0;
  /// The sum of all that is over its limit.
  double excess = 0;
  double makespan = 0;
};

/// Gives a design its times: task by task, each job and each hop takes the first gap that fits.
class Timetable {
 public:
  explicit Timetable(const Problem& problem);

  /// `wires` is by edge.
  Punctuality lay_out(const Design& design, const std::vector<const Wires*>& wires);

  // These are of the last design.
  [[nodiscard]] Schedule schedule(const Design& design, const std::vector<const Wires*>& wires) const;
  [[nodiscard]] double written(int edge, int job) const { return written_[edge][job]; }

 private:
  struct Stay {
    double start;
    double length;
  };
  /// Of one processor or link, in order. In a table that wraps, each starts within the first hyperperiod.
  using Stays = std::vector<Stay>;

  double book(Stays& stays, double ready, double length);
  void place(int task, const Design& design, const std::vector<const Wires*>& wires);
  void send(int edge, int job, const Design& design, const Wires& wires);
  [[nodiscard]] double latency_of(std::size_t chain) const;
  void limit(double used, double allowed);

  const Problem& problem_;
  /// By processor, and then by link.
  std::vector<Stays> stays_;
  /// By task, and then by job and replica: when its inputs are there, and then its start.
  std::vector<std::vector<double>> starts_;
  /// By task and job.
  std::vector<std::vector<double>> reads_;
  std::vector<std::vector<double>> ends_;
  /// By edge, and then by job and hop, or by job.
  std::vector<std::vector<double>> hop_starts_;
  std::vector<std::vector<double>> written_;
  Punctuality result_;
};

}  // namespace ninefold::analyses::schedule::table
