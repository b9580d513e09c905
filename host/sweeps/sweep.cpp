#include "host/sweeps/sweep.hpp"

#include "host/core/text.hpp"
#include "host/sweeps/workers.hpp"

namespace ninefold {
namespace sweeps {

SweepResult compute(const Plan& plan, const std::filesystem::path& store, const SweepOptions& options,
                    const Executor& executor) {
  validate_shard(options.shard);
  StoreQueue queue(plan, store, options);
  work(plan, queue, Run(executor, {options.control.time_limit_seconds, options.control.interrupt}));
  return queue.finish();
}

}  // namespace sweeps

SweepResult sweep(const std::filesystem::path& plan, const std::filesystem::path& store,
                  const SweepOptions& options, const Executor& executor) {
  return sweeps::compute(sweeps::Plan(plan), store, options, executor);
}

void merge_stores(const std::filesystem::path& store, const std::vector<std::filesystem::path>& sources) {
  using sweeps::Store;
  std::error_code absent;
  for (const std::filesystem::path& path : sources) {
    if (!std::filesystem::exists(path, absent))
      throw InputError(printable(path.string()) + ": there is no such store, so nothing was merged");
  }
  Store target(store, Store::Access::write);
  for (const std::filesystem::path& path : sources) {
    if (std::filesystem::equivalent(path, store, absent)) continue;
    Store source(path, Store::Access::read);
    target.merge(source);
  }
}

}  // namespace ninefold
