// The kernels with a thread for each item. They share a file, since CUB's headers are slow to compile.
#include "kernels/cuda/device.cuh"
#include "kernels/cuda/evaluate_designs.hpp"
#include "kernels/cuda/rank_schemes.hpp"

namespace ninefold::kernels::cuda {

std::vector<RankedScheme> rank_schemes(const Context& context, const SchemeBatch& batch) {
  Gpu gpu;
  return rank_schemes_on(gpu, context, batch);
}

std::vector<DesignFigures> evaluate_designs(const Context& context, const FpgaProblem& problem,
                                            std::span<const std::uint8_t> counts) {
  Gpu gpu;
  return evaluate_designs_on(gpu, context, problem, counts);
}

}  // namespace ninefold::kernels::cuda
