#include "host/sweeps/job_queue.hpp"

#include <condition_variable>

#include "host/core/text.hpp"
#include "host/sweeps/results.hpp"

namespace ninefold::sweeps {
namespace {

/// A commit waits for the disk, so results are gathered for this long.
constexpr std::chrono::milliseconds commit_interval{500};

}  // namespace

StoreQueue::StoreQueue(const Plan& plan, const std::filesystem::path& store, const SweepOptions& options)
    : plan_(plan),
      options_(options),
      run_(Executor::reference(), options.control),
      store_(store, Store::Access::write),
      counts_{.jobs = plan.job_count(options.shard)} {
  for (const std::string& note : version_notes(store_)) {
    if (options.on_warning) options.on_warning(note);
  }
  std::error_code absent;
  for (const std::filesystem::path& file : plan.files())
    write_times_.emplace_back(file, std::filesystem::last_write_time(file, absent));
  committer_ = std::jthread([this](const std::stop_token& stop) { commit_regularly(stop); });
}

void StoreQueue::commit_regularly(const std::stop_token& stop) {
  std::condition_variable_any timer;
  std::unique_lock lock(mutex_);
  try {
    while (!timer.wait_for(lock, stop, commit_interval, [&] { return stop.stop_requested(); })) {
      if (std::exchange(uncommitted_, false)) store_.commit();
    }
  } catch (...) {
    commit_error_ = std::current_exception();
  }
}

std::unique_lock<std::mutex> StoreQueue::lock_store() {
  std::unique_lock lock(mutex_);
  if (commit_error_) std::rethrow_exception(commit_error_);
  return lock;
}

std::optional<Batch> StoreQueue::next() {
  if (next_ == plan_.batch_count(options_.shard) || run_.context().should_stop()) return std::nullopt;
  return plan_.batch(options_.shard, next_++);
}

std::vector<std::int64_t> StoreQueue::missing(const Batch& batch, const std::string& model_hash) {
  std::vector<std::int64_t> points;
  const std::unique_lock lock = lock_store();
  const bool any = store_.has_model(model_hash);
  for (std::int64_t point = batch.first; point < batch.last; ++point) {
    const std::optional<Record> record =
        any ? store_.find(model_hash, plan_.settings_key(point)) : std::nullopt;
    if (!record || record->status == "failed") points.push_back(point);
  }
  counts_.reused += batch.last - batch.first - static_cast<std::int64_t>(points.size());
  tell_progress();
  return points;
}

void StoreQueue::submit(const std::vector<Record>& records) {
  const std::unique_lock lock = lock_store();
  for (const Record& record : records) {
    store_.put(record);
    ++counts_.computed;
    if (record.status == "failed" && counts_.failed++ == 0 && options_.on_warning)
      options_.on_warning("a job on " + record.model_name +
                          " failed, and the sweep goes on: " + record.reason);
  }
  uncommitted_ = uncommitted_ || !records.empty();
  tell_progress();
}

void StoreQueue::warn_once(const std::string& subject, const std::string& message) {
  // A million models could each have a warning of their own.
  constexpr std::size_t most = 20;
  if (!options_.on_warning || (subject.empty() && other_warnings_ > most)) return;
  if (!warned_of_.insert(subject.empty() ? message : subject).second) return;
  options_.on_warning(
      subject.empty() && ++other_warnings_ > most ? "further warnings on single jobs are left out" : message);
}

SweepResult StoreQueue::finish() {
  std::error_code absent;
  for (const auto& [file, time] : write_times_) {
    if (options_.on_warning && std::filesystem::last_write_time(file, absent) != time)
      options_.on_warning(printable(file.string()) +
                          " changed while the sweep ran, so some results may be of its old content; the same "
                          "command computes the new");
  }
  const std::unique_lock lock = lock_store();
  uncommitted_ = false;
  store_.commit();
  counts_.complete = counts_.computed + counts_.reused == counts_.jobs;
  return counts_;
}

void StoreQueue::tell_progress() const {
  if (options_.on_progress) options_.on_progress(counts_);
  if (options_.control.progress)
    options_.control.progress(static_cast<double>(counts_.computed + counts_.reused) /
                              static_cast<double>(counts_.jobs));
}

}  // namespace ninefold::sweeps
