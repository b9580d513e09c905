#include "kernels/cuda/device.cuh"
#include "kernels/cuda/search.hpp"

namespace ninefold::kernels::cuda {

std::vector<Plan> search(const Context& context, const ScheduleProblem& problem,
                         std::span<const SearchJob> jobs, std::vector<Plan> starts) {
  Gpu gpu;
  return search_on(gpu, context, problem, jobs, std::move(starts));
}

}  // namespace ninefold::kernels::cuda
