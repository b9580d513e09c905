#pragma once

#include <cooperative_groups.h>
#include <cooperative_groups/reduce.h>
#include <cooperative_groups/scan.h>

#include <array>

#include "kernels/cuda/launch.hpp"

namespace ninefold::kernels::cuda {

/// The Team of team.hpp on a GPU.
template <int block_threads>
struct BlockTeam {
  __device__ int rank() const { return static_cast<int>(threadIdx.x); }
  __device__ int size() const { return block_threads; }
  __device__ void sync() const { block_threads == warp_threads ? __syncwarp() : __syncthreads(); }

  __device__ std::byte* shared() const {
    extern __shared__ uint4 dynamic_shared[];
    return reinterpret_cast<std::byte*>(dynamic_shared);
  }

  __device__ int add(int& to, int amount) const { return atomicAdd(&to, amount); }
  __device__ void flip(std::uint32_t& in, std::uint32_t bits) const { atomicXor(&in, bits); }
  __device__ void raise(double& to, double least) const {
    // The bits of such numbers are in the same order as they are.
    atomicMax(reinterpret_cast<long long*>(&to), __double_as_longlong(least));
  }
  template <class T>
  __device__ void set(T& to, T value) const {
    to = value;
  }

  template <std::size_t Size>
  __device__ void fill(std::array<std::uint16_t, Size>& array, std::uint16_t value, int part,
                       int parts) const {
    const unsigned two = value * 0x10001U;
    for (std::size_t i = 0; i < sizeof array / sizeof(uint4); i += parts)
      reinterpret_cast<uint4*>(&array)[part + i] = {two, two, two, two};
  }

  template <class T, class Op>
  __device__ T reduce(T value, Op op) const {
    return cooperative_groups::reduce(synced_warp(), value, op);
  }

  __device__ bool any(bool flag) const { return synced_warp().any(flag) != 0; }

  template <class Test>
  __device__ std::uint32_t ballot(int count, const Test& test) const {
    return synced_warp().ballot(rank() < count && test(rank()));
  }

  __device__ int prefix_sum(int value, int& sum) const {
    const auto warp = synced_warp();
    const int through = sum + cooperative_groups::inclusive_scan(warp, value);
    sum = warp.shfl(through, warp_threads - 1);
    return through - value;
  }

 private:
  __device__ auto synced_warp() const {
    static_assert(block_threads == warp_threads);
    sync();
    return cooperative_groups::tiled_partition<warp_threads>(cooperative_groups::this_thread_block());
  }
};

template <class Kernel>
__global__ void __launch_bounds__(Kernel::threads, 1) run_blocks(const Part<Kernel>* parts, int count) {
  for (int left = count; left > 1; left -= left / 2)
    parts += parts[left / 2].first_block <= blockIdx.x ? left / 2 : 0;
  __shared__ uint4 copy[sizeof(Part<Kernel>) / sizeof(uint4)];
  BlockTeam<Kernel::threads> team;
  copy_aligned(team, copy, parts, sizeof copy);
  const auto& part = *reinterpret_cast<const Part<Kernel>*>(copy);
  run_block(part, team, blockIdx.x - part.first_block);
}

}  // namespace ninefold::kernels::cuda
