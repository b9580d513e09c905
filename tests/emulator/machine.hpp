#pragma once

#include <cuda_runtime_api.h>

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <list>
#include <mutex>

#include "tests/emulator/warp.hpp"

// The GPUs that the runtime's functions work on. docs/cuda.md lists the variables that describe them.
namespace ninefold::emulator {

std::uint64_t setting(const char* variable, std::uint64_t otherwise);

/// Work that runs in order, on a thread of its own. It lives as long as the process.
class Stream {
 public:
  explicit Stream(int on_gpu) : gpu(on_gpu) {}

  void enqueue(std::function<void()> work);
  /// Until all that is there now is done.
  void wait();
  [[nodiscard]] bool idle();

  const int gpu;

 private:
  void serve();

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::function<void()>> queue_;
  std::uint64_t queued_ = 0;
  std::uint64_t done_ = 0;
};

struct Gpu {
  /// The first is the default stream.
  std::list<Stream> streams;
  std::uint64_t used_bytes = 0;
  /// Once set, it is the answer to every call.
  std::atomic<cudaError_t> sticky = cudaSuccess;
};

struct Machine {
  /// Guards all that follows, but for what the streams and `sticky` guard themselves.
  std::mutex mutex;
  std::array<Gpu, 8> gpus;
  /// By host address: the size and the device address of pinned memory.
  std::map<const std::byte*, std::pair<std::size_t, std::uint64_t>> pinned;
  std::map<std::string, Counts> kernels;
  std::map<std::string, std::uint64_t> calls;
  std::array<std::uint64_t, 8> launches_by_gpu{};
  std::uint64_t allocations = 0;
  std::uint64_t launches = 0;
};

/// It is never destroyed, since static objects of the program may still call the runtime.
Machine& machine();

/// Of the calling thread.
int& current_gpu();
cudaError_t& last_error();
/// Notes an error as the thread's last.
cudaError_t noted(cudaError_t error);
/// Counts a call that does work on the current GPU, and gives the error that keeps that GPU from working.
cudaError_t enter(const char* call);
Stream& stream_of(cudaStream_t handle);
/// Waits for all streams of the current GPU.
cudaError_t drain();

/// Ends the process, for a use of the runtime that is not emulated.
[[noreturn]] void unsupported(const std::string& what);

}  // namespace ninefold::emulator
