#include "kernels/kernel.hpp"

// Stands in for status.cu in a build without CUDA.
namespace ninefold::kernels::cuda {

BackendStatus status() { return {false, "this build has no CUDA support; build with -DNINEFOLD_CUDA=ON"}; }

}  // namespace ninefold::kernels::cuda
