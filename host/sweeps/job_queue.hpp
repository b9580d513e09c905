#pragma once

#include <mutex>
#include <optional>
#include <set>
#include <thread>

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
  /// Passes on a warning, unless there has been one on the same subject. Without a subject, its text is.
  virtual void warn_once(const std::string& subject, const std::string& message) = 0;
  virtual void submit(const std::vector<Record>& records) = 0;
};

/// The one writer of a store. It commits a result within a second, whether or not another follows.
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
  void commit_regularly(const std::stop_token& stop);
  [[nodiscard]] std::unique_lock<std::mutex> lock_store();

  const Plan& plan_;
  const SweepOptions& options_;
  Run run_;
  Store store_;
  std::int64_t next_ = 0;
  SweepResult counts_;
  std::set<std::string> warned_of_;
  std::size_t other_warnings_ = 0;
  /// Of the plan's files, when the sweep began.
  std::vector<std::pair<std::filesystem::path, std::filesystem::file_time_type>> write_times_;
  /// Guards the store, and the next two, against the thread that commits.
  std::mutex mutex_;
  bool uncommitted_ = false;
  std::exception_ptr commit_error_;
  std::jthread committer_;
};

}  // namespace ninefold::sweeps
