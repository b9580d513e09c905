#include <algorithm>
#include <exception>
#include <mutex>
#include <thread>

#include "host/analyses/schedule/head_start.hpp"
#include "host/sweeps/job_queue.hpp"
#include "kernels/gpus.hpp"
#include "kernels/parallel.hpp"

namespace ninefold {
namespace sweeping {
namespace {

/// The jobs of a batch that have no result yet.
struct Chore {
  std::shared_ptr<const Instance> instance;
  std::vector<std::int64_t> points;
  std::vector<settings::Arguments> jobs{};
  /// If they can run as one.
  std::optional<scheduling::CurveRequest> curve{};
  std::optional<scheduling::HeadStart> start{};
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

void launch_together(std::vector<Chore>& chores, const RunControl& control, const Executor& executor) {
  std::vector<scheduling::CurveRequest> curves;
  for (Chore& chore : chores) {
    const std::optional<Model>& model = chore.instance->model;
    if (model)
      try_together([&] {
        chore.curve = curves.emplace_back(scheduling::CurveRequest{&*model, as_curve(*model, chore.jobs)});
      });
  }
  try_together([&] {
    std::vector<std::optional<scheduling::HeadStart>> starts =
        scheduling::head_starts(curves, control, executor);
    auto next = starts.begin();
    for (Chore& chore : chores) {
      if (chore.curve) chore.start = std::move(*next++);
    }
  });
}

/// Leaves out the jobs that were cut short.
std::vector<Record> compute(const Plan& plan, Chore chore, const Run& run, const Executor& executor) {
  const Instance& instance = *chore.instance;
  ParetoResult curve;
  if (chore.curve) {
    chore.curve->options.control = run.remaining();
    try_together([&] { curve = scheduling::finish_curve(*chore.curve, std::move(chore.start), executor); });
  }
  std::vector<Record> records;
  for (std::size_t i = 0; i < chore.jobs.size(); ++i) {
    Record record{instance.hash, plan.settings_key(chore.points[i]), instance.name, "failed", instance.error};
    try {
      if (instance.model) {
        const JobOutcome outcome =
            curve.runs.empty()
                ? plan.analysis().run({*instance.model, chore.jobs[i], run.remaining(), executor})
                : schedule_outcome(*instance.model, curve.runs[i]);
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
  Crew(const Plan& plan, Desk& desk, const Run& run, std::int64_t jobs_a_launch)
      : plan_(plan), desk_(desk), run_(run), jobs_a_launch_(jobs_a_launch) {}

  void member(const Executor& executor, std::optional<int> gpu) {
    try {
      if (gpu) kernels::cuda::use_gpu(*gpu);
      InHand in_hand;
      for (std::vector<Chore> chores; !(chores = gather(in_hand)).empty();) {
        if (plan_.batches_goals()) launch_together(chores, run_.remaining(), executor);
        for (Chore& chore : chores) {
          const std::vector<Record> records = compute(plan_, std::move(chore), run_, executor);
          at_desk([&] { desk_.hand_in(records); });
        }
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
  struct InHand {
    std::int64_t model = -1;
    std::shared_ptr<const Instance> instance;
  };

  std::vector<Chore> gather(InHand& in_hand) {
    // Large models fill the memory before they fill a launch.
    constexpr std::size_t most_cells = 4'000'000;
    std::vector<Chore> chores;
    std::size_t cells = 0;
    for (std::int64_t jobs = 0; jobs < jobs_a_launch_ && cells < most_cells;) {
      const std::optional<Batch> batch = at_desk([&] { return desk_.next(); });
      if (!batch) break;
      if (batch->model != in_hand.model)
        in_hand = {batch->model, std::make_shared<Instance>(plan_.instance(batch->model))};
      Chore chore{in_hand.instance, at_desk([&] { return desk_.missing(*batch, in_hand.instance->hash); })};
      if (chore.points.empty()) continue;
      for (const std::int64_t point : chore.points) chore.jobs.push_back(plan_.grid().arguments(point));
      jobs += std::ssize(chore.jobs);
      if (const auto& model = chore.instance->model)
        cells += (model->tasks.size() + model->edges.size()) * (model->processors.size() + chore.jobs.size());
      chores.push_back(std::move(chore));
    }
    return chores;
  }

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
  std::int64_t jobs_a_launch_;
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
  // Enough to fill the device, but not so many that one member takes the others' work.
  const std::int64_t most = !plan.batches_goals() ? 1 : gpus > 0 ? 4096 : 32;
  Crew crew(plan, desk, run, std::clamp<std::int64_t>(plan.job_count({}) / members, 1, most));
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
