// Commits the fault that its argument names, so that tests can show that the emulator catches each.
#include <array>
#include <string_view>

namespace {

__global__ void poke(double* array, int index) { array[index] = 1; }

__global__ void diverge(double* array) {
  if (threadIdx.x % 2 == 1) {
    array[0] = 1;
    __syncthreads();
  }
  array[threadIdx.x] += 2;
}

__global__ void pause() { asm volatile("brkpt;"); }

}  // namespace

int main(int argc, char** argv) {
  const std::string_view fault = argc > 1 ? argv[1] : "";
  std::array<double, 64> host{};
  double* device = nullptr;
  cudaMalloc(&device, sizeof host);
  if (fault == "freed") cudaFree(device);
  if (fault == "other_gpu") cudaSetDevice(1);
  if (fault == "barrier") diverge<<<1, 64>>>(device);
  if (fault == "unknown") pause<<<1, 1>>>();
  if (fault == "misaligned") device = reinterpret_cast<double*>(reinterpret_cast<char*>(device) + 4);
  poke<<<1, 1>>>(fault == "host" ? host.data() : device, fault == "bounds" ? 64 : 3);
  cudaDeviceSynchronize();
  return cudaMemcpy(host.data(), device, sizeof host, cudaMemcpyDeviceToHost) == cudaSuccess && host[3] == 1
             ? 0
             : 1;
}
