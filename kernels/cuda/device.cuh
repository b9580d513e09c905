#pragma once

#include <cuda_runtime.h>

#include <cub/block/block_reduce.cuh>
#include <cub/block/block_scan.cuh>
#include <memory>
#include <string>
#include <thread>
#include <utility>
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

  __device__ int prefix_sum(int value, int& sum) const {
    using Scan = cub::BlockScan<int, block_threads, cub::BLOCK_SCAN_WARP_SCANS>;
    __shared__ typename Scan::TempStorage storage;
    int total = 0;
    Scan(storage).ExclusiveSum(value, value, total);
    __syncthreads();
    sum += total;
    return sum - total + value;
  }

  __device__ int add(int& to, int amount) const { return atomicAdd(&to, amount); }
  __device__ void flip(std::uint32_t& in, std::uint32_t bits) const { atomicXor(&in, bits); }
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
    // cudaMalloc is slow, and a batch of many problems has thousands of small arrays.
    constexpr std::size_t slab = std::size_t{1} << 20;
    const std::size_t bytes = (count * sizeof(T) + 255) / 256 * 256;
    if (bytes > slab / 4) return static_cast<T*>(take(bytes));
    if (bytes > slab_left_) slab_ = static_cast<std::byte*>(take(slab_left_ = slab));
    slab_left_ -= bytes;
    return reinterpret_cast<T*>(std::exchange(slab_, slab_ + bytes));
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

  void* take(std::size_t bytes) {
    void* memory = nullptr;
    checked(cudaMalloc(&memory, bytes), "allocating device memory");
    return owned_.emplace_back(memory).get();
  }

  void poll() { *static_cast<volatile int*>(stop_.get()) = context_->should_stop() ? 1 : 0; }

  std::vector<std::unique_ptr<void, Free>> owned_;
  std::unique_ptr<int, FreeHost> stop_;
  const Context* context_ = nullptr;
  std::byte* slab_ = nullptr;
  std::size_t slab_left_ = 0;
};

}  // namespace ninefold::kernels::cuda
