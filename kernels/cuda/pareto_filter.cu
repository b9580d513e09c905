#include "kernels/cuda/pareto_filter.cuh"

#include "ninefold/error.hpp"

namespace ninefold::kernels::cuda {

std::vector<std::uint8_t> pareto_filter(const Context& /*context*/, std::span<const FrontPoint> points) {
  try {
    return pareto_pipeline(points);
  } catch (const thrust::system_error& error) {
    throw EnvironmentError(std::string("CUDA: the Pareto filter failed: ") + error.what());
  }
}

}  // namespace ninefold::kernels::cuda
