#include "kernels/cuda/pareto_filter.cuh"

#include "kernels/gpus.hpp"

namespace ninefold::kernels::cuda {

std::vector<std::uint8_t> pareto_filter(const Context& /*context*/, std::span<const FrontPoint> points) {
  try {
    return pareto_pipeline(points);
  } catch (const thrust::system_error& error) {
    throw DeviceError(std::string("the Pareto filter failed: ") + error.what(), false);
  } catch (const std::bad_alloc&) {
    throw DeviceError("the Pareto filter is out of memory", true);
  }
}

}  // namespace ninefold::kernels::cuda
