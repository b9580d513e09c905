// The runtime's functions for memory and copies.
#include <cstdlib>
#include <memory>

#include "tests/emulator/machine.hpp"

using namespace ninefold::emulator;

namespace {

std::uint64_t capacity() { return setting("EMULATED_MEMORY", std::uint64_t{8} << 30U); }

/// Poisoned, so that a read of what was never written shows.
std::byte* fresh_bytes(std::size_t size) {
  auto* bytes = static_cast<std::byte*>(std::aligned_alloc(256, (size + 256) / 256 * 256));
  std::memset(bytes, 0xA5, size);
  return bytes;
}

/// 0 unless all the bytes are pinned.
std::uint64_t mapped_address(const void* host, std::size_t count) {
  const std::lock_guard lock(machine().mutex);
  const auto* first = static_cast<const std::byte*>(host);
  const auto after = machine().pinned.upper_bound(first);
  if (after == machine().pinned.begin()) return 0;
  const auto& [start, block] = *std::prev(after);
  const std::size_t offset =
      reinterpret_cast<std::uintptr_t>(first) - reinterpret_cast<std::uintptr_t>(start);
  return offset + count <= block.first ? block.second + offset : 0;
}

cudaError_t copy(void* to, const void* from, std::size_t count, cudaMemcpyKind kind, Stream& stream,
                 bool waits) {
  if (kind == cudaMemcpyDefault || kind == cudaMemcpyHostToHost) unsupported("a copy of this kind");
  const bool pageable = kind != cudaMemcpyDeviceToDevice &&
                        mapped_address(kind == cudaMemcpyHostToDevice ? from : to, count) == 0;
  try {
    if (kind != cudaMemcpyDeviceToHost)
      to = global_bytes(reinterpret_cast<std::uint64_t>(to), count, stream.gpu);
    if (kind != cudaMemcpyHostToDevice)
      from = global_bytes(reinterpret_cast<std::uint64_t>(from), count, stream.gpu);
  } catch (const Fault&) {
    return noted(cudaErrorInvalidValue);
  }
  const std::atomic<cudaError_t>& sticky = machine().gpus[stream.gpu].sticky;
  stream.enqueue([=, &sticky] {
    if (sticky == cudaSuccess) std::memcpy(to, from, count);
  });
  // Only a copy from or to pinned memory is sure to run behind the caller's back.
  if (!waits && !pageable) return cudaSuccess;
  stream.wait();
  return noted(sticky);
}

}  // namespace

extern "C" {

cudaError_t cudaMemGetInfo(size_t* free, size_t* total) {
  if (const cudaError_t error = enter("cudaMemGetInfo")) return error;
  const std::lock_guard lock(machine().mutex);
  *total = capacity();
  *free = *total - machine().gpus[current_gpu()].used_bytes;
  return cudaSuccess;
}

cudaError_t cudaMalloc(void** devPtr, size_t size) {
  if (const cudaError_t error = enter("cudaMalloc")) return error;
  const std::lock_guard lock(machine().mutex);
  std::uint64_t& used = machine().gpus[current_gpu()].used_bytes;
  if (++machine().allocations == setting("EMULATED_OOM_AT", 0) || used + size > capacity())
    return noted(cudaErrorMemoryAllocation);
  used += size;
  *devPtr = std::bit_cast<void*>(size == 0 ? 0 : add_region({fresh_bytes(size), size, current_gpu()}));
  return cudaSuccess;
}

cudaError_t cudaFree(void* devPtr) {
  static_cast<void>(enter("cudaFree"));
  const cudaError_t error = drain();
  if (devPtr == nullptr) return error;
  const Region region = remove_region(reinterpret_cast<std::uint64_t>(devPtr));
  if (region.data == nullptr || region.gpu == any_gpu) unsupported("freeing what cudaMalloc did not give");
  std::free(region.data);
  const std::lock_guard lock(machine().mutex);
  machine().gpus[region.gpu].used_bytes -= region.size;
  return error;
}

cudaError_t cudaHostAlloc(void** pHost, size_t size, unsigned /*flags*/) {
  if (const cudaError_t error = enter("cudaHostAlloc")) return error;
  std::byte* bytes = fresh_bytes(size);
  const std::lock_guard lock(machine().mutex);
  machine().pinned[bytes] = {size, add_region({bytes, size, any_gpu})};
  *pHost = bytes;
  return cudaSuccess;
}

cudaError_t cudaHostGetDevicePointer(void** pDevice, void* pHost, unsigned /*flags*/) {
  *pDevice = std::bit_cast<void*>(mapped_address(pHost, 1));
  return noted(*pDevice != nullptr ? cudaSuccess : cudaErrorInvalidValue);
}

cudaError_t cudaFreeHost(void* ptr) {
  static_cast<void>(enter("cudaFreeHost"));
  const cudaError_t error = drain();
  if (remove_region(mapped_address(ptr, 0)).data != ptr)
    unsupported("freeing what cudaHostAlloc did not give");
  const std::lock_guard lock(machine().mutex);
  machine().pinned.erase(static_cast<std::byte*>(ptr));
  std::free(ptr);
  return error;
}

cudaError_t cudaMemcpy(void* dst, const void* src, size_t count, cudaMemcpyKind kind) {
  if (const cudaError_t error = enter("cudaMemcpy")) return error;
  return copy(dst, src, count, kind, stream_of(nullptr), true);
}

cudaError_t cudaMemcpyAsync(void* dst, const void* src, size_t count, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  if (const cudaError_t error = enter("cudaMemcpyAsync")) return error;
  return copy(dst, src, count, kind, stream_of(stream), false);
}
}
