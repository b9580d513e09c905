#include <cuda_runtime.h>

#include "kernels/cuda/workspace.cuh"
#include "kernels/kernel.hpp"

namespace ninefold::kernels::cuda {
namespace {

__global__ void probe() {}

}  // namespace

int gpu_count() {
  int count = 0;
  return cudaGetDeviceCount(&count) == cudaSuccess ? count : 0;
}

void use_gpu(int index) {
  int current = 0;
  if (cudaGetDevice(&current) != cudaSuccess || current != index) checked(cudaSetDevice(index), "opening it");
}

void prepare(std::shared_ptr<Workspace>& workspace) {
  if (!workspace) workspace = std::make_shared<Workspace>();
  workspace->clear();
}

BackendStatus status() {
  int driver = 0;
  if (cudaDriverGetVersion(&driver) == cudaSuccess && driver == 0)
    return {false, "no NVIDIA driver is installed"};
  int device = 0;
  cudaDeviceProp properties{};
  cudaError_t error = cudaGetDevice(&device);
  if (error == cudaSuccess) error = cudaGetDeviceProperties(&properties, device);
  if (error != cudaSuccess) return {false, cudaGetErrorString(error)};
  const std::string name = std::string(properties.name) + ", sm_" + std::to_string(properties.major) +
                           std::to_string(properties.minor);
  // Fails if this binary holds no code for the device.
  cudaFuncAttributes attributes{};
  error = cudaFuncGetAttributes(&attributes, probe);
  if (error != cudaSuccess) return {false, name + ": " + cudaGetErrorString(error)};
  return {true, name};
}

}  // namespace ninefold::kernels::cuda
