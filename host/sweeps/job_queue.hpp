#pragma once

#include <chrono>
#include <optional>
#include <set>

#include "host/core/run.hpp"
#include "host/sweeps/plan.hpp"
#include "host/sweeps/store.hpp"

namespace ninefold::sweeps {

/// Where workers get batches and hand in results. Calls never overlap.
class JobQueue {
 public:
  JobQueue() = default;
  JobQueue(const JobQueue&) = delete;
  JobQueue& operator=(const JobQueue&) = delete;
  virtual ~JobQueue() = default;

  /// Nothing once all are out, or the sweep is to stop.
  virtual std::optional<Batch> next() = 0;
  /// The points of the batch that have no result yet. Jobs that failed are tried again.
  virtual std::vector<std::int64_t> missing(const Batch& batch, const std::string& model_hash) = 0;
  /// Passes on a warning, unless there has been one on the same subject.
  virtual void warn_once(const std::string& subject, const std::string& message) = 0;
  virtual void submit(const std::vector<Record>& records) = 0;
};

/// The one writer of a store.
class StoreQueue : public JobQueue {
 public:
  StoreQueue(const Plan& plan, const std::filesystem::path& store, const SweepOptions& options);

  std::optional<Batch> next() override;
  std::vector<std::int64_t> missing(const Batch& batch, const std::string& model_hash) override;
  void submit(const std::vector<Record>& records) override;
  void warn_once(const std::string& subject, const std::string& message) override;
  SweepResult finish();

 private:
  void tell_progress() const;

  const Plan& plan_;
  const SweepOptions& options_;
  Run run_;
  Store store_;
  std::int64_t next_ = 0;
  SweepResult counts_;
  std::set<std::string> warned_of_;
  std::chrono::steady_clock::time_point committed_{};
};

/// Works until the queue has no more, on the executor's threads. `gpu` picks one device; by default the
/// threads share out all of them.
void work(const Plan& plan, JobQueue& queue, const Run& run, std::optional<int> gpu = {});

}  // namespace ninefold::sweeps
