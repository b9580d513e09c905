#pragma once

#include <cuda_runtime.h>

#include <cub/block/block_reduce.cuh>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "kernels/kernel.hpp"
#include "ninefold/error.hpp"

// The Team and the Device of launch.hpp on a real GPU. No test without a GPU reaches this file,
// so it stays small.
namespace ninefold::kernels::cuda {

inline void checked(cudaError_t status, const char* what) {
  if (status != cudaSuccess) {
    throw EnvironmentError(std::string("CUDA: ") + what + " failed: " + cudaGetErrorString(status));
  }
}

template <int block_threads>
struct BlockTeam {
  __device__ int rank() const { return static_cast<int>(threadIdx.x); }
  __device__ int size() const { return block_threads; }
  __device__ void sync() const { __syncthreads(); }

  template <class T, class Op>
  __device__ T reduce(T value, Op op) const {
    using Reduce = cub::BlockReduce<T, block_threads>;
    __shared__ typename Reduce::TempStorage storage;
    __shared__ cub::Uninitialized<T> shared;
    const T total = Reduce(storage).Reduce(value, op);
    if (threadIdx.x == 0) shared.Alias() = total;
    __syncthreads();
    const T result = shared.Alias();
    __syncthreads();  // The next call reuses both variables.
    return result;
  }
};

template <class Kernel>
__global__ void __launch_bounds__(Kernel::threads, 1) run_blocks(const __grid_constant__ Kernel kernel) {
  BlockTeam<Kernel::threads> team;
  kernel(team, static_cast<std::int64_t>(blockIdx.x));
}

class Gpu {
 public:
  template <class T>
  T* allocate(std::size_t count) {
    void* memory = nullptr;
    if (count > 0) checked(cudaMalloc(&memory, count * sizeof(T)), "allocating device memory");
    owned_.emplace_back(memory);
    return static_cast<T*>(memory);
  }

  template <class T>
  void copy_in(T* to, const T* from, std::size_t count) {
    if (count > 0) checked(cudaMemcpy(to, from, count * sizeof(T), cudaMemcpyHostToDevice), "an upload");
  }

  template <class T>
  void copy_out(T* to, const T* from, std::size_t count) {
    if (count > 0) checked(cudaMemcpy(to, from, count * sizeof(T), cudaMemcpyDeviceToHost), "a download");
  }

  [[nodiscard]] std::size_t free_bytes() const {
    std::size_t free = 0;
    std::size_t total = 0;
    checked(cudaMemGetInfo(&free, &total), "asking for free memory");
    return free;
  }

  static int team_size(int threads) { return threads; }

  const volatile int* stop_flag(const Context& context) {
    void* memory = nullptr;
    checked(cudaHostAlloc(&memory, sizeof(int), cudaHostAllocMapped), "allocating the stop flag");
    stop_.reset(static_cast<int*>(memory));
    context_ = &context;
    poll();
    checked(cudaHostGetDevicePointer(&memory, stop_.get(), 0), "mapping the stop flag");
    return static_cast<int*>(memory);
  }

  template <class Kernel>
  void launch(std::size_t blocks, const Kernel& kernel) {
    if (blocks == 0) return;
    run_blocks<<<static_cast<unsigned>(blocks), Kernel::threads>>>(kernel);
    checked(cudaGetLastError(), "a kernel launch");
    for (; stop_ && cudaStreamQuery(nullptr) == cudaErrorNotReady; poll()) {
      std::this_thread::sleep_for(std::chrono::microseconds(100));
    }
    checked(cudaDeviceSynchronize(), "a kernel");
  }

 private:
  struct Free {
    // A failure here repeats one that an earlier call has already thrown.
    void operator()(void* memory) const { cudaFree(memory); }
  };
  struct FreeHost {
    void operator()(int* memory) const { cudaFreeHost(memory); }
  };

  void poll() { *static_cast<volatile int*>(stop_.get()) = context_->should_stop() ? 1 : 0; }

  std::vector<std::unique_ptr<void, Free>> owned_;
  std::unique_ptr<int, FreeHost> stop_;
  const Context* context_ = nullptr;
};

}  // namespace ninefold::kernels::cuda
