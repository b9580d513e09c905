#pragma once

#include <algorithm>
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

/// The jobs of one table. There may be millions, so only what cannot be told from their tasks is stored.
struct Workload {
  const ModeJobs& jobs;
  /// For the HI table time runs backwards, which makes "as late as possible" the usual kind of schedule. A
  /// job's predecessors then wait for it, and LO jobs take no time.
  bool backwards;
  /// By job. It leaves room for the job's successors.
  std::vector<Ticks> due;
  /// For the LO table: the pieces of the HI table by job and start, which a job must never fall behind.
  std::vector<const Piece*> pace{};
  std::vector<int> pace_begin{};

  [[nodiscard]] Ticks budget(int job) const {
    return backwards ? jobs.spec(job).hi_budget : jobs.spec(job).budget;
  }

  [[nodiscard]] Ticks release(int job) const {
    if (!backwards) return jobs.release(job);
    const ModeJobs::Spec& spec = jobs.spec(job);
    return jobs.hyperperiod -
           std::min(jobs.release(job) + (spec.hi ? spec.deadline : spec.period), jobs.hyperperiod);
  }

  [[nodiscard]] std::size_t predecessor_count(int task) const {
    return (backwards ? jobs.graph.out : jobs.graph.in).of(task).size();
  }

  template <class Visit>
  void for_each_successor(int job, const Visit& visit) const {
    const auto edges = (backwards ? jobs.graph.in : jobs.graph.out).of(jobs.task_of[job]);
    jobs.meter.add(5 + 5 * edges.size());
    for (const int edge : edges) {
      const Edge& ends = jobs.model.edges[edge];
      visit(jobs.counterpart(job, backwards ? ends.from : ends.to));
    }
  }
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

/// Preemptive list scheduling. A job that can wait no longer displaces one that can. The HI table gets no
/// pieces of LO jobs.
Outcome list_schedule(const Workload& workload, Rule rule);

/// The last time at which a job that has had `done` can go on.
Ticks latest_resume(const Workload& workload, int job, Ticks done);

}  // namespace ninefold::analyses::availability
