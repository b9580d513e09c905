#include "ninefold/executor.hpp"

#include <cstdint>
#include <limits>

#include "host/core/number.hpp"
#include "host/core/spellings.hpp"
#include "kernels/kernel.hpp"

namespace ninefold {

std::string_view to_string(Backend backend) { return backend_names[backend]; }

Executor::Executor(Backend backend, int threads)
    : backend_(backend),
      threads_(threads),
      gpus_(backend == Backend::cuda ? std::make_shared<kernels::GpuPool>() : nullptr) {
  require_option<std::int64_t>("threads", threads, 0, std::numeric_limits<int>::max());
}

Executor Executor::best(int threads) {
  Executor executor(kernels::built_with_cuda ? Backend::cuda : Backend::cpu, threads);
  executor.only_wide_ = true;
  return executor;
}

Executor Executor::reference() { return {Backend::reference, 1}; }

Executor Executor::cpu(int threads) { return {Backend::cpu, threads}; }

Executor Executor::cuda(int threads) {
  Executor executor(Backend::cuda, threads);
  if (executor.gpus_->count() == 0)
    throw EnvironmentError("the cuda back end is not available: " + kernels::cuda::status().detail);
  return executor;
}

Backend Executor::backend() const {
  return only_wide_ && gpus_ && gpus_->count() == 0 ? Backend::cpu : backend_;
}

Executor Executor::with_threads(int threads) const {
  Executor other = *this;
  if (backend_ != Backend::reference) other.threads_ = cpu(threads).threads_;
  return other;
}

std::optional<std::string> Executor::warning() const { return gpus_ ? gpus_->warning() : std::nullopt; }

}  // namespace ninefold
