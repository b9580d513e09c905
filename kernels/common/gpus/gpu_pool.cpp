#include <algorithm>

#include "kernels/gpus.hpp"

namespace ninefold::kernels {

void GpuPool::discover() {
  if (!discovered_) gpus_.resize(cuda::gpu_count());
  discovered_ = true;
}

int GpuPool::count() {
  const std::lock_guard lock(mutex_);
  discover();
  return static_cast<int>(
      std::count_if(gpus_.begin(), gpus_.end(), [](const Gpu& gpu) { return !gpu.failed; }));
}

void GpuPool::prefer(int gpu) {
  const std::lock_guard lock(mutex_);
  preferred_ = gpu;
}

std::optional<std::string> GpuPool::warning() {
  const std::lock_guard lock(mutex_);
  return warning_;
}

int GpuPool::acquire(GpuLease& lease) {
  const std::lock_guard lock(mutex_);
  discover();
  int best = -1;
  for (std::size_t i = 0; i < gpus_.size(); ++i) {
    const auto next = static_cast<int>((preferred_ + i) % gpus_.size());
    if (!gpus_[next].failed && (best < 0 || gpus_[next].users < gpus_[best].users)) best = next;
  }
  if (best < 0) return best;
  ++gpus_[best].users;
  if (!gpus_[best].idle.empty()) {
    lease.workspace = std::move(gpus_[best].idle.back());
    gpus_[best].idle.pop_back();
  }
  return best;
}

void GpuPool::release(int gpu, GpuLease& lease) {
  const std::lock_guard lock(mutex_);
  --gpus_[gpu].users;
  if (lease.workspace) gpus_[gpu].idle.push_back(std::move(lease.workspace));
}

void GpuPool::note(int gpu, const DeviceError& error) {
  const std::lock_guard lock(mutex_);
  gpus_[gpu].failed = gpus_[gpu].failed || !error.out_of_memory;
  if (warning_) return;
  warning_ = "GPU " + std::to_string(gpu) + ": " + error.what() +
             "; its work went to another GPU or the CPU, which give the same results";
}

bool GpuPool::run(const std::function<void(GpuLease&)>& work) {
  constexpr double least_share = 1.0 / 256;
  for (GpuLease lease; lease.memory_share >= least_share;) {
    const int gpu = acquire(lease);
    if (gpu < 0) break;
    try {
      cuda::use_gpu(gpu);
      work(lease);
      release(gpu, lease);
      return true;
    } catch (const DeviceError& error) {
      lease.workspace.reset();
      release(gpu, lease);
      if (error.out_of_memory) lease.memory_share /= 4;
      if (!error.out_of_memory || lease.memory_share < least_share) note(gpu, error);
    } catch (...) {
      release(gpu, lease);
      throw;
    }
  }
  return false;
}

}  // namespace ninefold::kernels
