#include "kernels/gpus.hpp"
#include "kernels/kernel.hpp"

// Stands in for status.cu in a build without CUDA.
namespace ninefold::kernels::cuda {

int gpu_count() { return 0; }

void use_gpu(int /*index*/) { throw DeviceError(status().detail, false); }

void prepare(std::shared_ptr<Workspace>& /*workspace*/) { use_gpu(0); }

BackendStatus status() { return {false, "this build has no CUDA support; build with -DNINEFOLD_CUDA=ON"}; }

}  // namespace ninefold::kernels::cuda
