#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "ninefold/error.hpp"

namespace ninefold::kernels {

/// A call of the CUDA runtime has failed.
class DeviceError : public EnvironmentError {
 public:
  DeviceError(const std::string& message, bool for_memory)
      : EnvironmentError(message), out_of_memory(for_memory) {}

  /// If so, the device still works.
  bool out_of_memory;
};

namespace cuda {

/// A stream with its buffers.
class Workspace;

/// 0 if there is none, or no CUDA in this build.
int gpu_count();
/// The kernels that this thread launches from now on go to that GPU. Throws DeviceError.
void use_gpu(int index);
/// Makes a workspace on that GPU if there is none, and empties it. Throws DeviceError.
void prepare(std::shared_ptr<Workspace>& workspace);

}  // namespace cuda

class LaunchGroup;
/// A workspace on a GPU, while one batch or a group's batches use it.
struct GpuUse;

/// What one batch may use.
struct GpuLease {
  cuda::Workspace* workspace = nullptr;
  int gpu = 0;
  /// The part of the free memory that the batch may plan with.
  double memory_share = 1;
  /// Null if it launches alone.
  LaunchGroup* group = nullptr;
};

/// The GPUs that one Executor and its copies use, for any number of threads. CUDA starts with the first call
/// that needs it.
class GpuPool {
 public:
  /// Of those that have not failed.
  int count();
  /// The one to take while none is less busy.
  void prefer(int gpu);
  /// Does the work on the least busy GPU. Out of memory, it is done again in smaller parts; after any other
  /// failure, on another GPU. False if it is left to the CPU.
  bool run(const std::function<void(const GpuLease&)>& work, LaunchGroup* group = nullptr);
  /// What went wrong first, if anything did.
  std::optional<std::string> warning();

 private:
  struct Gpu {
    int users = 0;
    bool failed = false;
    std::vector<std::shared_ptr<cuda::Workspace>> idle{};
  };

  void discover();
  /// Null if no GPU is left.
  std::shared_ptr<GpuUse> acquire();
  void release(GpuUse& use);
  void note(int gpu, const DeviceError& error, bool warn);

  std::mutex mutex_;
  std::vector<Gpu> gpus_;
  bool discovered_ = false;
  int preferred_ = 0;
  std::optional<std::string> warning_;
};

}  // namespace ninefold::kernels
