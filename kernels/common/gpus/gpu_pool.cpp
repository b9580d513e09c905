#include <algorithm>
#include <atomic>
#include <utility>

#include "kernels/launch_group.hpp"

namespace ninefold::kernels {

struct GpuUse {
  int gpu = -1;
  std::shared_ptr<cuda::Workspace> workspace;
  /// A call has failed, so no further batch gets this workspace.
  std::atomic<bool> spoiled = false;
  std::mutex mutex;
  bool ready = false;

  cuda::Workspace* prepared() {
    const std::lock_guard lock(mutex);
    if (!ready) cuda::prepare(workspace);
    ready = true;
    return workspace.get();
  }
};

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

std::shared_ptr<GpuUse> GpuPool::acquire() {
  auto use = std::make_unique<GpuUse>();
  {
    const std::lock_guard lock(mutex_);
    discover();
    int& best = use->gpu;
    for (std::size_t i = 0; i < gpus_.size(); ++i) {
      const auto next = static_cast<int>((preferred_ + i) % gpus_.size());
      if (!gpus_[next].failed && (best < 0 || gpus_[next].users < gpus_[best].users)) best = next;
    }
    if (best < 0) return nullptr;
    ++gpus_[best].users;
    if (!gpus_[best].idle.empty()) {
      use->workspace = std::move(gpus_[best].idle.back());
      gpus_[best].idle.pop_back();
    }
  }
  return {use.release(), [this](GpuUse* own) { release(*std::unique_ptr<GpuUse>(own)); }};
}

void GpuPool::release(GpuUse& use) {
  const std::lock_guard lock(mutex_);
  --gpus_[use.gpu].users;
  if (use.workspace && !use.spoiled) gpus_[use.gpu].idle.push_back(std::move(use.workspace));
}

void GpuPool::note(int gpu, const DeviceError& error, bool warn) {
  const std::lock_guard lock(mutex_);
  gpus_[gpu].failed = gpus_[gpu].failed || !error.out_of_memory;
  gpus_[gpu].idle.clear();
  if (warning_ || !warn) return;
  warning_ = "GPU " + std::to_string(gpu) + ": " + error.what() +
             "; its work went to another GPU or the CPU, which give the same results";
}

bool GpuPool::run(const std::function<void(const GpuLease&)>& work, LaunchGroup* group) {
  constexpr double least_share = 1.0 / 256;
  for (double share = 1; share >= least_share;) {
    std::shared_ptr<GpuUse> use = group != nullptr ? group->common_use([&](std::shared_ptr<GpuUse>& common) {
      if (!common) common = acquire();
    })
                                                   : acquire();
    if (!use) break;
    if (use->spoiled && group != nullptr) {
      // The group gets another with its next launch.
      use.reset();
      group->let_others_launch();
      continue;
    }
    try {
      cuda::use_gpu(use->gpu);
      work({use->prepared(), use->gpu, share, group});
      return true;
    } catch (const DeviceError& error) {
      use->spoiled = true;
      const int gpu = std::exchange(use, nullptr)->gpu;
      // The rest of a group may hold the memory only until its next launch.
      if (error.out_of_memory && (group == nullptr || !group->let_others_launch())) share /= 4;
      note(gpu, error, !error.out_of_memory || share < least_share);
    }
  }
  return false;
}

}  // namespace ninefold::kernels
