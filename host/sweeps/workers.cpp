#include "host/sweeps/workers.hpp"

#include <algorithm>
#include <atomic>
#include <climits>
#include <deque>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

#include "host/analyses/result_text.hpp"
#include "host/core/text.hpp"
#include "kernels/launch_group.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::sweeps {
namespace {

/// Of tasks and edges by processors and jobs. Large models fill the memory before they fill a launch.
constexpr std::size_t most_cells = 4'000'000;

/// The jobs of a batch that have no result yet.
struct OpenBatch {
  std::shared_ptr<const Instance> instance;
  std::vector<std::int64_t> points;
  std::vector<settings::Arguments> jobs{};
  /// If they can run as one.
  analyses::GroupRun together{};
};

/// Where jobs cannot run together, they later run one by one. Then only those that are at fault fail,
/// each with its own reason.
template <class Action>
void try_together(const Action& action) {
  try {
    action();
  } catch (const std::exception&) {
    return;
  }
}

void start_together(const Analysis& analysis, std::vector<OpenBatch>& batches, const RunControl& control,
                    const Executor& executor) {
  std::vector<analyses::JobGroup> groups;
  for (const OpenBatch& open : batches) {
    if (const std::optional<Model>& model = open.instance->model) groups.push_back({*model, open.jobs});
  }
  try_together([&] {
    std::vector<analyses::GroupRun> rest = analysis.start_groups(groups, control, executor);
    auto next = rest.begin();
    for (OpenBatch& open : batches) {
      if (open.instance->model) open.together = std::move(*next++);
    }
  });
}

/// Leaves out the jobs that were cut short. One that ends after the sweep was told to stop counts as such,
/// whatever it says of itself.
std::vector<Record> compute(const Plan& plan, const OpenBatch& open, const Run& run, const Executor& executor,
                            std::vector<std::string>& warnings) {
  const Instance& instance = *open.instance;
  const Analysis& analysis = plan.analysis();
  const auto run_one = analysis.run_in_plan != nullptr ? analysis.run_in_plan : analysis.run;
  std::vector<JobOutcome> outcomes;
  const auto stopped = [&] { return run.context().should_stop(); };
  if (open.together && !stopped()) try_together([&] { outcomes = open.together(run.remaining()); });
  if (stopped()) return {};
  std::vector<Record> records;
  for (std::size_t i = 0; i < open.jobs.size(); ++i) {
    Record record{instance.hash, plan.settings_key(open.points[i]), instance.name, "failed", instance.error};
    try {
      if (instance.model) {
        const JobOutcome outcome =
            outcomes.empty()
                ? run_one({*instance.model, open.jobs[i], run.remaining(), [&] { return executor; }})
                      .outcome()
                : outcomes[i];
        if (!outcome.complete) continue;
        for (const std::string& warning : outcome.warnings)
          warnings.push_back(instance.name + ": " + warning);
        store_outcome(analysis, outcome, record);
      }
    } catch (const std::exception& error) {
      record.reason = error.what();
    }
    if (outcomes.empty() && stopped()) break;
    records.push_back(std::move(record));
  }
  return records;
}

/// Jobs that share their launches.
struct Group {
  Group(int members, kernels::Cores& cores) : launches(members, cores) {}

  kernels::LaunchGroup launches;
  /// Of the jobs in progress.
  std::atomic<std::size_t> cells = 0;
};

/// Lets several threads use one queue, and stops all at the first error.
class Workers {
 public:
  Workers(const Plan& plan, JobQueue& queue, const Run& run, std::int64_t jobs_a_launch)
      : plan_(plan), queue_(queue), run_(run), jobs_a_launch_(jobs_a_launch) {}

  /// Its group may be null.
  void member(const Executor& executor, Group* group) {
    try {
      LoadedModel loaded;
      for (;;) {
        while (group != nullptr && group->cells > most_cells && group->launches.let_others_launch()) {
        }
        std::size_t cells = 0;
        std::vector<OpenBatch> batches = gather(loaded, cells);
        if (batches.empty()) break;
        if (group != nullptr) group->cells += cells;
        if (plan_.runs_in_groups()) start_together(plan_.analysis(), batches, run_.remaining(), executor);
        for (const OpenBatch& open : batches) {
          std::vector<std::string> warnings;
          const std::vector<Record> records = compute(plan_, open, run_, executor, warnings);
          pass_on(warnings);
          at_queue([&] { queue_.submit(records); });
        }
        if (group != nullptr) group->cells -= cells;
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
  /// The model of a member's last batch, which its next is likely to share.
  struct LoadedModel {
    std::int64_t model = -1;
    std::shared_ptr<const Instance> instance;
  };

  std::vector<OpenBatch> gather(LoadedModel& loaded, std::size_t& cells) {
    std::vector<OpenBatch> batches;
    for (std::int64_t jobs = 0; jobs < jobs_a_launch_ && cells < most_cells;) {
      const std::optional<Batch> batch = at_queue([&] { return queue_.next(); });
      if (!batch) break;
      if (batch->model != loaded.model) {
        loaded = {batch->model, std::make_shared<Instance>(plan_.instance(batch->model))};
        pass_on(loaded.instance->warnings);
      }
      for (const IgnoredKey& key : plan_.ignored(*loaded.instance, *batch))
        at_queue([&] { queue_.warn_once("key " + key.key, analyses::ignored_warning(key)); });
      OpenBatch open{loaded.instance,
                     at_queue([&] { return queue_.missing(*batch, loaded.instance->hash); })};
      if (open.points.empty()) continue;
      for (const std::int64_t point : open.points) open.jobs.push_back(plan_.grid().arguments(point));
      jobs += std::ssize(open.jobs);
      if (const auto& model = open.instance->model)
        cells += (model->tasks.size() + model->edges.size()) * (model->processors.size() + open.jobs.size());
      batches.push_back(std::move(open));
    }
    return batches;
  }

  void pass_on(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) at_queue([&] { queue_.warn_once("", warning); });
  }

  template <class Action>
  auto at_queue(const Action& action) -> decltype(action()) {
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
  JobQueue& queue_;
  const Run& run_;
  std::int64_t jobs_a_launch_;
  std::mutex mutex_;
  std::exception_ptr error_;
};

/// A thread for each core, which takes jobs one by one, or as many as the analysis can start together.
void work_on_cores(const Plan& plan, JobQueue& queue, const Run& run, int threads, int gpus) {
  // With fewer batches than threads, each batch gets several.
  const int members = static_cast<int>(std::clamp<std::int64_t>(plan.batch_count({}), 1, threads));
  const Executor executor = run.executor_among(gpus > 0 ? members : 1, threads / members);
  // Enough to fill the device, but not so many that one member takes the others' work.
  const std::int64_t most = !plan.runs_in_groups() ? 1 : gpus > 0 ? 4096 : 32;
  const bool wide = gpus > 0 && std::cmp_greater_equal(plan.job_count({}), kernels::wide_runs);
  Workers workers(
      plan, queue, run,
      std::min<std::int64_t>(
          std::max<std::int64_t>(plan.job_count({}) / members, wide ? kernels::wide_runs : 1), most));
  {
    // Plain threads, since each may wait long for a GPU.
    std::vector<std::jthread> team;
    team.reserve(members);
    for (int i = 0; i < members; ++i) team.emplace_back([&] { workers.member(executor, nullptr); });
  }
  workers.rethrow();
}

/// A thread for each job in progress. A GPU has two groups, so that one computes on the host and copies while
/// the other has its launch.
void work_in_groups(const Plan& plan, JobQueue& queue, const Run& run, int threads, int gpus) {
  const std::int64_t jobs = plan.job_count({});
  constexpr auto full = static_cast<std::int64_t>(kernels::wide_runs);
  const std::int64_t count =
      std::min(jobs, std::clamp<std::int64_t>(jobs / full, gpus, 2 * std::int64_t{gpus}));
  const auto members = static_cast<int>(std::min(full, (jobs + count - 1) / count));
  kernels::Cores cores(threads);
  Workers workers(plan, queue, run, 1);
  std::deque<Group> groups;
  while (std::ssize(groups) < count) groups.emplace_back(members, cores);
  std::vector<std::jthread> team;
  team.reserve(members * groups.size());
  for (int i = 0; i < members; ++i) {
    for (Group& group : groups) {
      try {
        team.emplace_back([&workers, &group, executor = run.executor_in(group.launches)] {
          group.launches.take_part([&] { workers.member(executor, &group); });
        });
      } catch (const std::system_error&) {
        // Where the system allows fewer threads, the launches are narrower.
        if (team.empty()) throw;
        group.launches.leave();
      }
    }
  }
  team.clear();
  workers.rethrow();
}

}  // namespace

void work(const Plan& plan, JobQueue& queue, const Run& run, std::optional<int> gpu) {
  const kernels::Context& context = run.context();
  const auto jobs = static_cast<std::size_t>(plan.job_count({}));
  const bool on_gpus = context.gpus != nullptr && kernels::is_for_gpu(context, {jobs, kernels::wide_runs});
  const int gpus = on_gpus ? std::min(context.gpus->count(), gpu ? 1 : INT_MAX) : 0;
  if (context.gpus != nullptr && gpu) context.gpus->prefer(*gpu);
  const int threads = context.backend == Backend::reference ? 1 : kernels::worker_count(context);
  if (gpus > 0 && jobs > 1 && !plan.runs_in_groups()) return work_in_groups(plan, queue, run, threads, gpus);
  work_on_cores(plan, queue, run, std::max(threads, gpus), gpus);
}

}  // namespace ninefold::sweeps
