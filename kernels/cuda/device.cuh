#pragma once

#include <cuda_runtime.h>

#include <cstring>
#include <cub/block/block_reduce.cuh>
#include <cub/block/block_scan.cuh>
#include <memory>
#include <thread>
#include <utility>
#include <vector>

#include "kernels/cuda/workspace.cuh"
#include "kernels/kernel.hpp"

// The Team and the Device of launch.hpp on a GPU.
namespace ninefold::kernels::cuda {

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

  __device__ void add(int& to, int amount) const { atomicAdd(&to, amount); }
  __device__ void flip(std::uint32_t& in, std::uint32_t bits) const { atomicXor(&in, bits); }
};

template <class Kernel>
__global__ void __launch_bounds__(Kernel::threads, 1) run_blocks(const __grid_constant__ Kernel kernel) {
  BlockTeam<Kernel::threads> team;
  kernel(team, static_cast<std::int64_t>(blockIdx.x));
}

/// One at a time may use a context's lease.
class Gpu {
 public:
  explicit Gpu(const Context& context)
      : context_(context), lease_(context.lease != nullptr ? *context.lease : own_lease_) {
    if (!lease_.workspace) lease_.workspace = std::make_shared<Workspace>();
    lease_.workspace->clear();
  }
  Gpu(const Gpu&) = delete;
  Gpu& operator=(const Gpu&) = delete;

  template <class T>
  T* allocate(std::size_t count) {
    const std::size_t bytes = (count * sizeof(T) + 255) / 256 * 256;
    return reinterpret_cast<T*>(bytes > Workspace::slab_bytes / 8
                                    ? large_.emplace_back(device_bytes(bytes)).get()
                                    : workspace().take(bytes));
  }

  template <class T>
  void copy_in(T* to, const T* from, std::size_t count) {
    if (count == 0) return;
    if (std::byte* twin = workspace().twin_of(to, count * sizeof(T)))
      return void(std::memcpy(twin, from, count * sizeof(T)));
    checked(cudaMemcpyAsync(to, from, count * sizeof(T), cudaMemcpyHostToDevice, workspace().stream()),
            "an upload");
    workspace().wait();
  }

  template <class T>
  void copy_out(T* to, const T* from, std::size_t count) {
    if (count == 0) return;
    if (const std::byte* twin = workspace().twin_of(from, 0))
      return void(std::memcpy(static_cast<void*>(to), twin, count * sizeof(T)));
    checked(cudaMemcpyAsync(to, from, count * sizeof(T), cudaMemcpyDeviceToHost, workspace().stream()),
            "a download");
    workspace().wait();
  }

  [[nodiscard]] std::size_t free_bytes() const {
    std::size_t free = 0;
    std::size_t total = 0;
    checked(cudaMemGetInfo(&free, &total), "asking for free memory");
    return static_cast<std::size_t>(lease_.memory_share * static_cast<double>(free));
  }

  static int team_size(int threads) { return threads; }

  const volatile int* stop_flag(const Context& /*context*/) {
    stoppable_ = true;
    poll();
    return workspace().stop_flag();
  }

  template <class Kernel>
  void launch(std::size_t blocks, const Kernel& kernel) {
    if (blocks == 0) return;
    workspace().upload();
    run_blocks<<<static_cast<unsigned>(blocks), Kernel::threads, 0, workspace().stream()>>>(kernel);
    checked(cudaGetLastError(), "a kernel launch");
    for (; stoppable_ && cudaStreamQuery(workspace().stream()) == cudaErrorNotReady; poll()) {
      std::this_thread::sleep_for(std::chrono::microseconds(100));
    }
    workspace().wait();
  }

 private:
  [[nodiscard]] Workspace& workspace() const { return *lease_.workspace; }
  void poll() const { workspace().set_stop(context_.should_stop()); }

  const Context& context_;
  GpuLease own_lease_;
  GpuLease& lease_;
  std::vector<DeviceBytes> large_;
  bool stoppable_ = false;
};

}  // namespace ninefold::kernels::cuda
