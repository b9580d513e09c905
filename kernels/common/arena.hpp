#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "kernels/kernel.hpp"

#if defined(__SANITIZE_ADDRESS__) && !defined(__CUDACC__)
#include <sanitizer/asan_interface.h>
#endif

namespace ninefold::kernels {

/// Carves arrays out of one buffer, so that a kernel allocates nothing while it runs. Without a
/// buffer it only measures. On a GPU, arrays go into the block's shared memory as long as they fit.
class Arena {
 public:
  static constexpr std::size_t alignment = 16;

  NINEFOLD_HD explicit Arena(std::byte* buffer = nullptr, std::byte* shared = nullptr,
                             std::size_t shared_room = 0)
      : buffer_(buffer), shared_(shared), shared_room_(shared_room) {}

  [[nodiscard]] NINEFOLD_HD static constexpr std::size_t padded(std::size_t bytes) {
    return (bytes + alignment - 1) / alignment * alignment;
  }

  template <class T>
  NINEFOLD_HD T* take(std::int64_t count) {
    const std::size_t bytes = padded(static_cast<std::size_t>(count) * sizeof(T));
    if (shared_used_ + bytes >= shared_room_) return take_cold<T>(count);
    shared_used_ += bytes;
    return shared_ == nullptr ? nullptr : reinterpret_cast<T*>(shared_ + shared_used_ - bytes);
  }

  /// For an array that is not worth shared memory.
  template <class T>
  NINEFOLD_HD T* take_cold(std::int64_t count) {
    T* array = buffer_ == nullptr ? nullptr : reinterpret_cast<T*>(buffer_ + used_);
    used_ += padded(static_cast<std::size_t>(count) * sizeof(T));
#if defined(__SANITIZE_ADDRESS__) && !defined(__CUDACC__)
    // So that running over into the next array is caught too.
    if (array != nullptr) ASAN_POISON_MEMORY_REGION(buffer_ + used_, 4 * alignment);
    used_ += 4 * alignment;
#endif
    return array;
  }

  [[nodiscard]] NINEFOLD_HD std::size_t used() const { return used_; }
  [[nodiscard]] NINEFOLD_HD std::byte* shared() const { return shared_; }
  [[nodiscard]] NINEFOLD_HD std::size_t shared_used() const { return shared_used_; }

 private:
  std::byte* buffer_;
  std::byte* shared_;
  std::size_t shared_room_;
  std::size_t used_ = 0;
  std::size_t shared_used_ = 0;
};

/// The bytes that `State(arena, args...)` takes. Such a constructor must not touch its arrays.
template <class State, class... Args>
std::size_t arena_bytes(const Args&... args) {
  Arena arena;
  [[maybe_unused]] const State state(arena, args...);
  return arena.used();
}

/// A `State` together with its host memory. That starts uninitialised, as on a device, so the pages
/// of a worst case that never comes cost nothing.
template <class State>
class OnHost {
 public:
  template <class... Args>
  explicit OnHost(const Args&... args)
      : buffer_(static_cast<std::byte*>(::operator new(arena_bytes<State>(args...)))),
        arena_(buffer_.get()),
        state_(arena_, args...) {}
  OnHost(const OnHost&) = delete;
  OnHost& operator=(const OnHost&) = delete;

  State& operator*() { return state_; }
  State* operator->() { return &state_; }

 private:
  struct Release {
    void operator()(std::byte* bytes) const { ::operator delete(bytes); }
  };

  std::unique_ptr<std::byte, Release> buffer_;
  Arena arena_;
  State state_;
};

}  // namespace ninefold::kernels
