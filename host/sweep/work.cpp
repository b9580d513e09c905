#include <algorithm>
#include <exception>
#include <mutex>
#include <thread>

#include "host/sweep/desk.hpp"
#include "kernels/gpus.hpp"
#include "kernels/parallel.hpp"

namespace ninefold {
namespace sweeping {
namespace {

/// Leaves out the jobs that were cut short.
std::vector<Record> compute(const Plan& plan, const Instance& instance,
                            const std::vector<std::int64_t>& points, const RunControl& control,
                            const Executor& executor) {
  std::vector<settings::Arguments> jobs;
  jobs.reserve(points.size());
  for (const std::int64_t point : points) jobs.push_back(plan.grid().arguments(point));
  std::vector<JobOutcome> batch;
  try {
    if (plan.batches_goals() && instance.model) batch = run_goals(*instance.model, jobs, control, executor);
  } catch (const std::exception&) {
    // One by one, below, only the jobs that are at fault fail, each with its own reason.
    batch.clear();
  }
  std::vector<Record> records;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    Record record{instance.hash, plan.settings_key(points[i]), instance.name, "failed", instance.error};
    try {
      if (instance.model) {
        const JobOutcome outcome = batch.empty()
                                       ? plan.analysis().run({*instance.model, jobs[i], control, executor})
                                       : std::move(batch[i]);
        if (!outcome.complete) continue;
        store_outcome(plan.analysis(), outcome, record);
      }
    } catch (const std::exception& error) {
      record.reason = error.what();
    }
    records.push_back(std::move(record));
  }
  return records;
}

/// Lets several threads use one desk, and stops all at the first error.
class Crew {
 public:
  Crew(const Plan& plan, Desk& desk, const Run& run) : plan_(plan), desk_(desk), run_(run) {}

  void member(const Executor& executor, std::optional<int> gpu) {
    try {
      if (gpu) kernels::cuda::use_gpu(*gpu);
      Instance instance;
      std::int64_t in_hand = -1;
      while (const std::optional<Batch> batch = at_desk([&] { return desk_.next(); })) {
        if (batch->model != in_hand) instance = plan_.instance(in_hand = batch->model);
        const std::vector<std::int64_t> points =
            at_desk([&] { return desk_.missing(*batch, instance.hash); });
        if (points.empty()) continue;
        const std::vector<Record> records = compute(plan_, instance, points, run_.remaining(), executor);
        at_desk([&] { desk_.hand_in(records); });
      }
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (!error_) error_ = std::current_exception();
    }
  }

  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  template <class Action>
  auto at_desk(const Action& action) -> decltype(action()) {
    const std::lock_guard lock(mutex_);
    rethrow();
    try {
      return action();
    } catch (...) {
      error_ = std::current_exception();
      throw;
    }
  }

  const Plan& plan_;
  Desk& desk_;
  const Run& run_;
  std::mutex mutex_;
  std::exception_ptr error_;
};

}  // namespace

void work(const Plan& plan, Desk& desk, const Run& run, std::optional<int> gpu) {
  const Backend backend = run.context().backend;
  const int gpus = backend == Backend::cuda ? kernels::cuda::gpu_count() : 0;
  const int threads =
      backend == Backend::reference ? 1 : std::max(kernels::worker_count(run.context()), gpu ? 1 : gpus);
  // With fewer batches than threads, each batch gets several.
  const int members = static_cast<int>(std::clamp<std::int64_t>(plan.batch_count({}), 1, threads));
  const int each = threads / members;
  const Executor executor = backend == Backend::reference ? Executor::reference()
                            : gpus > 0                    ? Executor::cuda(each)
                                                          : Executor::cpu(each);
  Crew crew(plan, desk, run);
  {
    // Plain threads, since a thread's GPU must stay its own.
    std::vector<std::jthread> team;
    team.reserve(members);
    for (int i = 0; i < members; ++i)
      team.emplace_back(
          [&, i] { crew.member(executor, gpus > 0 ? std::optional(gpu.value_or(i) % gpus) : std::nullopt); });
  }
  crew.rethrow();
}

}  // namespace sweeping

SweepResult sweep(const std::filesystem::path& plan, const std::filesystem::path& store,
                  const SweepOptions& options, const Executor& executor) {
  sweeping::validate_shard(options.shard);
  const sweeping::Plan jobs(plan);
  sweeping::StoreDesk desk(jobs, store, options);
  sweeping::work(jobs, desk, Run(executor, {options.control.time_limit_seconds, options.control.interrupt}));
  return desk.finish();
}

void merge_stores(const std::filesystem::path& store, const std::vector<std::filesystem::path>& sources) {
  using sweeping::Store;
  Store target(store, Store::Access::write);
  for (const std::filesystem::path& path : sources) {
    std::error_code absent;
    if (std::filesystem::equivalent(path, store, absent)) continue;
    Store source(path, Store::Access::read);
    target.merge(source);
  }
}

}  // namespace ninefold
