#pragma once

#include <span>

#include "host/model/graph.hpp"
#include "host/model/rates.hpp"
#include "ninefold/schedule.hpp"

namespace ninefold {

/// Whether a schedule is to be read as a table over a hyperperiod. One with routers is a single iteration.
inline bool is_table(const Model& model, const Schedule& schedule) {
  return schedule.routers.empty() && needs_table(model);
}

/// A table, looked up by job.
class JobTable {
 public:
  /// Its indices and job numbers must be of the model.
  JobTable(const Model& of, const Schedule& schedule);

  const Model& model;
  const Graph graph;
  const Rates rates;

  /// By processor; and by source, target and path.
  [[nodiscard]] std::span<const Replica* const> replicas(std::size_t task, int job) const {
    return replicas_[first_job_[task] + job];
  }
  [[nodiscard]] std::span<const Transfer* const> transfers(std::size_t edge, int job) const {
    return transfers_[first_sending_[edge] + job];
  }
  [[nodiscard]] std::size_t job_count() const { return replicas_.size(); }
  /// Numbers the jobs of all tasks.
  [[nodiscard]] std::size_t number(std::size_t task, int job) const { return first_job_[task] + job; }

  // What follows needs a table in which each job has the replicas and the transfers of its task's first.

  /// The earliest start and the latest end among a job's replicas.
  [[nodiscard]] double read(std::size_t task, int job) const;
  [[nodiscard]] double end(std::size_t task, int job) const;
  /// The latest end or arrival of the edge's data. `job` is the sender's, and may count on into other
  /// hyperperiods.
  [[nodiscard]] double written(std::size_t edge, std::int64_t job) const;
  /// The sender's job whose value a job of the reader should get, likewise counted.
  [[nodiscard]] std::int64_t source_job(std::size_t edge, int job) const;
  /// Whether a replica of the reader takes the value of the sender's replica on its own processor, in every
  /// job.
  [[nodiscard]] bool has_local_copy(std::size_t edge, std::size_t processor) const;

 private:
  std::vector<std::size_t> first_job_;
  std::vector<std::size_t> first_sending_;
  std::vector<std::vector<const Replica*>> replicas_;
  std::vector<std::vector<const Transfer*>> transfers_;
};

/// The whole hyperperiods before a job's number, and the rest.
inline std::pair<std::int64_t, int> laps_and_job(std::int64_t job, int jobs) {
  const std::int64_t rest = (job % jobs + jobs) % jobs;
  return {(job - rest) / jobs, static_cast<int>(rest)};
}

}  // namespace ninefold
