#pragma once

#include <cuda_runtime.h>

#include <algorithm>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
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

inline PinnedBytes pinned_bytes(std::size_t count) {
  void* memory = nullptr;
  checked(cudaHostAlloc(&memory, count, cudaHostAllocDefault), "allocating pinned memory");
  return PinnedBytes(static_cast<std::byte*>(memory));
}

/// A batch of many problems has thousands of arrays. They lie in slabs, each with a pinned twin on the host,
/// so that one copy each way moves them all. The slabs stay for the next batch.
///
/// Several threads may take and fill arrays at once, but not while a launch uses any.
class Workspace {
 public:
  Workspace() {
    cudaStream_t stream = nullptr;
    checked(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "creating a stream");
    stream_.reset(stream);
  }
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  /// After a failed launch, copies from its pinned memory may still be queued.
  ~Workspace() { cudaStreamSynchronize(stream()); }

  [[nodiscard]] cudaStream_t stream() const { return stream_.get(); }
  void wait() const { checked(cudaStreamSynchronize(stream()), "a kernel or a copy"); }

  /// Takes back all that it has given.
  void clear() {
    for (auto* slabs : {&mirrored_, &scratch_}) {
      for (Slab& slab : *slabs) slab = {slab.size, std::move(slab.device), std::move(slab.host)};
    }
    free_.reset();
  }

  /// With its own slabs, and as of the batch's start.
  std::size_t free_bytes() {
    const std::lock_guard lock(mutex_);
    if (free_) return *free_;
    std::size_t free = 0;
    std::size_t total = 0;
    checked(cudaMemGetInfo(&free, &total), "asking for free memory");
    return free_.emplace(free + capacity(mirrored_) + capacity(scratch_));
  }

  std::byte* take(std::size_t bytes) { return take_from(mirrored_, bytes); }
  std::byte* take_scratch(std::size_t bytes) { return take_from(scratch_, bytes); }

  /// The twin of an array from `take`, up to date. The caller will change `written` bytes of it.
  std::byte* twin_of(const void* array, std::size_t written) {
    const std::lock_guard lock(mutex_);
    for (Slab& slab : mirrored_) {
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
    throw std::logic_error("a copy of an array that the workspace has not given");
  }

  /// Before each launch, on that launch's stream.
  void upload(cudaStream_t on) {
    for (Slab& slab : mirrored_) {
      if (slab.first_written < slab.last_written) {
        checked(cudaMemcpyAsync(slab.device.get() + slab.first_written, slab.host.get() + slab.first_written,
                                slab.last_written - slab.first_written, cudaMemcpyHostToDevice, on),
                "an upload");
      }
      slab.first_written = slab.size;
      slab.last_written = 0;
      slab.launched = slab.used;
    }
  }

  /// For the parts of a launch. The copy lasts until the next call.
  const std::byte* upload_table(std::span<const std::byte> table) {
    if (table_.size < table.size()) table_ = make_slab(2 * table.size(), true);
    std::copy(table.begin(), table.end(), table_.host.get());
    checked(cudaMemcpyAsync(table_.device.get(), table_.host.get(), table.size(), cudaMemcpyHostToDevice,
                            stream()),
            "an upload");
    return table_.device.get();
  }

 private:
  struct Slab {
    std::size_t size = 0;
    DeviceBytes device{};
    PinnedBytes host{};
    std::size_t used = 0;
    /// The bytes that a kernel may have changed since the twin was last brought up to date.
    std::size_t launched = 0;
    /// What the host has changed since the last launch.
    std::size_t first_written = size;
    std::size_t last_written = 0;
  };

  static Slab make_slab(std::size_t size, bool mirrored) {
    DeviceBytes device = device_bytes(size);
    return {size, std::move(device), mirrored ? pinned_bytes(size) : nullptr};
  }

  static std::size_t capacity(const std::vector<Slab>& slabs) {
    std::size_t sum = 0;
    for (const Slab& slab : slabs) sum += slab.size;
    return sum;
  }

  std::byte* take_from(std::vector<Slab>& slabs, std::size_t bytes) {
    constexpr std::size_t least_slab = std::size_t{4} << 20U;
    bytes = bytes / 256 * 256 + 256;
    const std::lock_guard lock(mutex_);
    auto slab = std::find_if(slabs.begin(), slabs.end(),
                             [&](const Slab& own) { return own.used + bytes <= own.size; });
    if (slab == slabs.end()) {
      // Those that are idle are too small, and hold memory that the batch has planned with.
      std::erase_if(slabs, [](const Slab& own) { return own.used == 0; });
      const std::size_t size = std::max(bytes, std::clamp(capacity(slabs) / 2, least_slab, 64 * least_slab));
      slab = slabs.insert(slabs.end(), make_slab(size, &slabs == &mirrored_));
    }
    return slab->device.get() + std::exchange(slab->used, slab->used + bytes);
  }

  std::mutex mutex_;
  std::unique_ptr<CUstream_st, DestroyStream> stream_;
  std::vector<Slab> mirrored_;
  std::vector<Slab> scratch_;
  Slab table_;
  std::optional<std::size_t> free_;
};

}  // namespace ninefold::kernels::cuda
