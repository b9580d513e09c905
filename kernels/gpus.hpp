#pragma once

namespace ninefold::kernels::cuda {

/// 0 if there is none, or no CUDA in this build.
int gpu_count();
/// The kernels that this thread launches from now on go to that GPU. Throws EnvironmentError.
void use_gpu(int index);

}  // namespace ninefold::kernels::cuda
