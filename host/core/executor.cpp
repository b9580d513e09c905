#include "ninefold/executor.hpp"

#include <cstdint>
#include <limits>

#include "host/core/number.hpp"
#include "host/core/spellings.hpp"
#include "kernels/kernel.hpp"

namespace ninefold {

std::string_view to_string(Backend backend) { return backend_names[backend]; }

Executor::Executor(Backend backend, int threads) : backend_(backend), threads_(threads) {
  require_option<std::int64_t>("threads", threads, 0, std::numeric_limits<int>::max());
}

Executor Executor::best(int threads) {
  return {kernels::cuda::status().available ? Backend::cuda : Backend::cpu, threads};
}

Executor Executor::reference() { return {Backend::reference, 1}; }

Executor Executor::cpu(int threads) { return {Backend::cpu, threads}; }

Executor Executor::cuda(int threads) {
  const kernels::BackendStatus status = kernels::cuda::status();
  if (!status.available) throw EnvironmentError("the cuda back end is not available: " + status.detail);
  return {Backend::cuda, threads};
}

}  // namespace ninefold
