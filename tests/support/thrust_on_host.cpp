#include "tests/support/on_host.hpp"

#if NINEFOLD_WITH_CUDA
#include "kernels/cuda/pareto_filter.cuh"
#endif

namespace ninefold::kernels::on_host {

std::vector<std::uint8_t> pareto_filter(const Context& /*context*/,
                                        [[maybe_unused]] std::span<const FrontPoint> points) {
#if NINEFOLD_WITH_CUDA
  return cuda::pareto_pipeline(points);
#else
  return {};
#endif
}

}  // namespace ninefold::kernels::on_host
