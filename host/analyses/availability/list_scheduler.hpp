#pragma once

#include <optional>
#include <vector>

#include "host/analyses/availability/inputs.hpp"

namespace ninefold::analyses::availability {

struct Piece {
  int job;
  int processor;
  Ticks start;
  Ticks end;
};

/// The jobs of one table. Time may run backwards here, which makes "as late as possible" the usual kind of
/// schedule.
struct Workload {
  int processors = 0;
  /// By job. `due` leaves room for the job's successors.
  std::vector<Ticks> release;
  std::vector<Ticks> due;
  std::vector<Ticks> budget;
  std::vector<std::vector<int>> successors;
  /// By job, or empty: its pieces in the HI table, by start. It must never fall behind them.
  std::vector<std::vector<Piece>> stepper;
};

/// Who runs when no job must: those that already do, those of least laxity, or those due first.
enum class Rule { keep_running, least_laxity, earliest_due };

struct Miss {
  int job;
  /// When it had to run.
  Ticks time;
  /// Whether it was still waiting for a predecessor, rather than for a processor.
  bool blocked;
};

struct Outcome {
  std::vector<Piece> pieces;
  std::optional<Miss> miss;
};

/// Preemptive list scheduling. A job that can wait no longer displaces one that can.
Outcome list_schedule(const Workload& workload, Rule rule);

/// The last time at which a job that has had `done` can go on.
Ticks latest_resume(const Workload& workload, int job, Ticks done);

}  // namespace ninefold::analyses::availability
