#include "host/sweeps/job_queue.hpp"
#include "ninefold/devices.hpp"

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
  for (const std::string& written_by : store_.versions()) {
    if (written_by != version() && options.on_warning)
      options.on_warning("the store holds results of ninefold " + written_by +
                         ", which are kept; use a new store to compute them again");
  }
}

std::optional<Batch> StoreQueue::next() {
  if (next_ == plan_.batch_count(options_.shard) || run_.context().should_stop()) return std::nullopt;
  return plan_.batch(options_.shard, next_++);
}

std::vector<std::int64_t> StoreQueue::missing(const Batch& batch, const std::string& model_hash) {
  std::vector<std::int64_t> points;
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
  for (const Record& record : records) {
    store_.put(record);
    ++counts_.computed;
    if (record.status == "failed" && counts_.failed++ == 0 && options_.on_warning)
      options_.on_warning("a job on " + record.model_name +
                          " failed, and the sweep goes on: " + record.reason);
  }
  if (std::chrono::steady_clock::now() - committed_ > commit_interval) {
    store_.commit();
    committed_ = std::chrono::steady_clock::now();
  }
  tell_progress();
}

void StoreQueue::warn_once(const std::string& subject, const std::string& message) {
  if (options_.on_warning && warned_of_.insert(subject).second) options_.on_warning(message);
}

SweepResult StoreQueue::finish() {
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
