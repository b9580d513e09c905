#pragma once

#include <cuda_runtime.h>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "kernels/gpus.hpp"

namespace ninefold::kernels::cuda {

inline void checked(cudaError_t status, const char* what) {
  if (status == cudaSuccess) return;
  cudaGetLastError();  // Or the next launch would be blamed for it.
  throw DeviceError(std::string(what) + " failed: " + cudaGetErrorString(status),
                    status == cudaErrorMemoryAllocation);
}

// A failure in these repeats one that an earlier call has already thrown.
struct FreeDevice {
  void operator()(void* memory) const { cudaFree(memory); }
};
struct FreePinned {
  void operator()(void* memory) const { cudaFreeHost(memory); }
};
struct DestroyStream {
  void operator()(cudaStream_t stream) const { cudaStreamDestroy(stream); }
};

using DeviceBytes = std::unique_ptr<std::byte, FreeDevice>;
using PinnedBytes = std::unique_ptr<std::byte, FreePinned>;

inline DeviceBytes device_bytes(std::size_t count) {
  void* memory = nullptr;
  checked(cudaMalloc(&memory, count), "allocating device memory");
  return DeviceBytes(static_cast<std::byte*>(memory));
}

inline PinnedBytes pinned_bytes(std::size_t count, unsigned flags) {
  void* memory = nullptr;
  checked(cudaHostAlloc(&memory, count, flags), "allocating pinned memory");
  return PinnedBytes(static_cast<std::byte*>(memory));
}

/// A batch of many problems has thousands of small arrays. They lie in slabs, each with a pinned twin on the
/// host, so that one copy each way moves them all. The slabs stay for the next batch.
class Workspace {
 public:
  static constexpr std::size_t slab_bytes = std::size_t{4} << 20U;

  Workspace() : stop_(pinned_bytes(sizeof(int), cudaHostAllocMapped)) {
    cudaStream_t stream = nullptr;
    checked(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "creating a stream");
    stream_.reset(stream);
    checked(cudaHostGetDevicePointer(&mapped_stop_, stop_.get(), 0), "mapping the stop flag");
  }

  [[nodiscard]] cudaStream_t stream() const { return stream_.get(); }
  void wait() const { checked(cudaStreamSynchronize(stream()), "a kernel or a copy"); }

  void set_stop(bool stop) const { *reinterpret_cast<volatile int*>(stop_.get()) = stop ? 1 : 0; }
  [[nodiscard]] const volatile int* stop_flag() const {
    return static_cast<const volatile int*>(mapped_stop_);
  }

  /// Takes back all that it has given.
  void clear() {
    for (Slab& slab : slabs_) slab = {std::move(slab.device), std::move(slab.host)};
    current_ = 0;
  }

  /// For at most `slab_bytes`.
  std::byte* take(std::size_t bytes) {
    if (current_ < slabs_.size() && slabs_[current_].used + bytes > slab_bytes) ++current_;
    if (current_ == slabs_.size()) {
      DeviceBytes device = device_bytes(slab_bytes);
      slabs_.push_back({std::move(device), pinned_bytes(slab_bytes, cudaHostAllocDefault)});
    }
    Slab& slab = slabs_[current_];
    slab.used += bytes;
    return slab.device.get() + slab.used - bytes;
  }

  /// The twin of an array that it has given, up to date; or null. The caller will change `written` bytes of
  /// it.
  std::byte* twin_of(const void* array, std::size_t written) {
    for (Slab& slab : slabs_) {
      const std::size_t offset =
          reinterpret_cast<std::uintptr_t>(array) - reinterpret_cast<std::uintptr_t>(slab.device.get());
      if (offset >= slab.used) continue;
      if (slab.launched > 0) {
        checked(cudaMemcpyAsync(slab.host.get(), slab.device.get(), slab.launched, cudaMemcpyDeviceToHost,
                                stream()),
                "a download");
        wait();
        slab.launched = 0;
      }
      if (written > 0) {
        slab.first_written = std::min(slab.first_written, offset);
        slab.last_written = std::max(slab.last_written, offset + written);
      }
      return slab.host.get() + offset;
    }
    return nullptr;
  }

  /// Before each launch.
  void upload() {
    for (Slab& slab : slabs_) {
      if (slab.first_written < slab.last_written) {
        checked(cudaMemcpyAsync(slab.device.get() + slab.first_written, slab.host.get() + slab.first_written,
                                slab.last_written - slab.first_written, cudaMemcpyHostToDevice, stream()),
                "an upload");
      }
      slab.first_written = slab_bytes;
      slab.last_written = 0;
      slab.launched = slab.used;
    }
  }

 private:
  struct Slab {
    DeviceBytes device;
    PinnedBytes host;
    std::size_t used = 0;
    /// The bytes that a kernel may have changed since the twin was last brought up to date.
    std::size_t launched = 0;
    /// What the host has changed since the last launch.
    std::size_t first_written = slab_bytes;
    std::size_t last_written = 0;
  };

  PinnedBytes stop_;
  void* mapped_stop_ = nullptr;
  std::unique_ptr<CUstream_st, DestroyStream> stream_;
  std::vector<Slab> slabs_;
  std::size_t current_ = 0;
};

}  // namespace ninefold::kernels::cuda
