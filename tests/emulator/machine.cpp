#include "tests/emulator/machine.hpp"

#include <cstdlib>
#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>
#include <thread>

namespace ninefold::emulator {
namespace {

[[gnu::destructor]] void write_counts() {
  const char* path = std::getenv("EMULATED_STATS");
  if (path == nullptr) return;
  Machine& all = machine();
  const std::lock_guard lock(all.mutex);
  nlohmann::json counts{
      {"kernels", nlohmann::json::object()}, {"calls", all.calls}, {"launches_by_gpu", all.launches_by_gpu}};
  for (const auto& [name, own] : all.kernels) {
    counts["kernels"][name] = {{"launches", own.launches},
                               {"warps", own.warps},
                               {"warp_instructions", own.warp_instructions},
                               {"lane_instructions", own.lane_instructions},
                               {"sectors", own.sectors},
                               {"bytes_used", own.bytes_used},
                               {"longest_warp", own.longest_warp},
                               {"widest_launch", own.widest_launch}};
  }
  std::uint64_t leaked = 0;
  for (const Gpu& gpu : all.gpus) leaked += gpu.used_bytes;
  counts["leaked_bytes"] = leaked;
  std::ofstream(path) << counts.dump(1) << '\n';
}

}  // namespace

std::uint64_t setting(const char* variable, std::uint64_t otherwise) {
  const char* value = std::getenv(variable);
  return value != nullptr ? std::stoull(value) : otherwise;
}

void Stream::enqueue(std::function<void()> work) {
  const std::lock_guard lock(mutex_);
  if (queued_++ == 0) std::thread([this] { serve(); }).detach();
  queue_.push_back(std::move(work));
  changed_.notify_all();
}

void Stream::serve() {
  for (std::unique_lock lock(mutex_);; changed_.notify_all()) {
    changed_.wait(lock, [&] { return !queue_.empty(); });
    const std::function<void()> work = std::move(queue_.front());
    queue_.pop_front();
    lock.unlock();
    work();
    lock.lock();
    ++done_;
  }
}

void Stream::wait() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&, until = queued_] { return done_ >= until; });
}

bool Stream::idle() {
  const std::lock_guard lock(mutex_);
  return done_ == queued_;
}

Machine& machine() {
  static Machine* const only = [] {
    auto* made = new Machine;
    for (std::size_t i = 0; i < made->gpus.size(); ++i)
      made->gpus[i].streams.emplace_back(static_cast<int>(i));
    return made;
  }();
  return *only;
}

int& current_gpu() {
  thread_local int gpu = 0;
  return gpu;
}

cudaError_t& last_error() {
  thread_local cudaError_t error = cudaSuccess;
  return error;
}

cudaError_t noted(cudaError_t error) { return error == cudaSuccess ? error : last_error() = error; }

cudaError_t enter(const char* call) {
  const std::lock_guard lock(machine().mutex);
  ++machine().calls[call];
  if (setting("EMULATED_GPUS", 1) == 0) return noted(cudaErrorNoDevice);
  if (static_cast<std::uint64_t>(current_gpu()) == setting("EMULATED_BUSY_GPU", ~0U))
    return noted(cudaErrorDevicesUnavailable);
  return noted(machine().gpus[current_gpu()].sticky);
}

Stream& stream_of(cudaStream_t handle) {
  if (handle == cudaStreamPerThread) unsupported("the per-thread default stream");
  const std::lock_guard lock(machine().mutex);
  return handle == nullptr || handle == cudaStreamLegacy ? machine().gpus[current_gpu()].streams.front()
                                                         : *reinterpret_cast<Stream*>(handle);
}

cudaError_t drain() {
  Gpu& gpu = machine().gpus[current_gpu()];
  std::vector<Stream*> streams;
  {
    const std::lock_guard lock(machine().mutex);
    for (Stream& stream : gpu.streams) streams.push_back(&stream);
  }
  for (Stream* stream : streams) stream->wait();
  return noted(gpu.sticky);
}

void unsupported(const std::string& what) {
  std::cerr << "emulator: not supported: " << what << '\n';
  std::abort();
}

}  // namespace ninefold::emulator
