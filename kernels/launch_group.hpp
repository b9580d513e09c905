#pragma once

#include <condition_variable>
#include <exception>
#include <span>

#include "kernels/gpus.hpp"

namespace ninefold::kernels {

/// One batch's wish for a launch.
struct LaunchRequest {
  /// Serves all requests that name the same function and GPU. Throws DeviceError.
  void (*launch)(std::span<const LaunchRequest* const>) = nullptr;
  int gpu = 0;
  cuda::Workspace* workspace = nullptr;
  /// An array of the type that `launch` knows.
  const void* parts = nullptr;
  std::size_t count = 0;
};

/// Lets only so many threads compute at a time.
class Cores {
 public:
  explicit Cores(int count) : free_(count) {}

  void acquire();
  void release();

 private:
  std::mutex mutex_;
  std::condition_variable freed_;
  int free_;
};

/// Makes wide launches of many narrow jobs. Each job has a thread, and runs as it would alone. When it comes
/// to a launch, it gives up its core and waits; once all wait, each kernel is launched once for all that want
/// it.
class LaunchGroup {
 public:
  LaunchGroup(int members, Cores& cores) : members_(members), active_(members), cores_(cores) {}

  [[nodiscard]] int members() const { return members_; }
  /// Each member calls this once, with all its work. That must not throw.
  void take_part(const std::function<void()>& work);
  /// Instead, for a member that never starts.
  void leave();

  /// The following are for members at work. This one throws what the launch did.
  void launch(const LaunchRequest& request);
  /// Waits until all others wait too, and gives whether any of them had a launch.
  bool let_others_launch();
  /// What the members fill for the next launch, after `update` has seen it. It starts as null.
  std::shared_ptr<GpuUse> common_use(const std::function<void(std::shared_ptr<GpuUse>&)>& update);

 private:
  struct Waiter {
    const LaunchRequest* request;
    std::exception_ptr error{};
    bool served = false;
    bool any_launch = false;
  };

  void wait(Waiter& waiter);
  void serve_if_all_wait();

  int members_;
  std::mutex mutex_;
  std::condition_variable served_;
  int active_;
  std::vector<Waiter*> waiters_;
  std::shared_ptr<GpuUse> common_;
  Cores& cores_;
};

}  // namespace ninefold::kernels
