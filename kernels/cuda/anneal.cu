#include "kernels/cuda/anneal.hpp"
#include "kernels/cuda/device.cuh"

namespace ninefold::kernels::cuda {

std::vector<FlatDesign> anneal(const Context& context, const DesignProblem& problem,
                               std::span<const AnnealJob> jobs, std::vector<FlatDesign> starts) {
  Gpu gpu(context);
  return anneal_on(gpu, context, problem, jobs, std::move(starts));
}

}  // namespace ninefold::kernels::cuda
