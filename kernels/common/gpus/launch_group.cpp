#include "kernels/launch_group.hpp"

#include <algorithm>
#include <utility>

namespace ninefold::kernels {

void Cores::acquire() {
  std::unique_lock lock(mutex_);
  freed_.wait(lock, [&] { return free_ > 0; });
  --free_;
}

void Cores::release() {
  const std::lock_guard lock(mutex_);
  ++free_;
  freed_.notify_one();
}

void LaunchGroup::take_part(const std::function<void()>& work) {
  cores_.acquire();
  work();
  cores_.release();
  leave();
}

void LaunchGroup::leave() {
  const std::lock_guard lock(mutex_);
  --active_;
  serve_if_all_wait();
}

void LaunchGroup::launch(const LaunchRequest& request) {
  Waiter waiter{&request};
  wait(waiter);
  if (waiter.error) std::rethrow_exception(waiter.error);
}

bool LaunchGroup::let_others_launch() {
  Waiter waiter{nullptr};
  wait(waiter);
  return waiter.any_launch;
}

std::shared_ptr<GpuUse> LaunchGroup::common_use(const std::function<void(std::shared_ptr<GpuUse>&)>& update) {
  const std::lock_guard lock(mutex_);
  update(common_);
  return common_;
}

void LaunchGroup::wait(Waiter& waiter) {
  cores_.release();
  {
    std::unique_lock lock(mutex_);
    waiters_.push_back(&waiter);
    --active_;
    serve_if_all_wait();
    served_.wait(lock, [&] { return waiter.served; });
  }
  cores_.acquire();
}

void LaunchGroup::serve_if_all_wait() {
  if (active_ > 0) return;
  common_.reset();
  const auto last = std::partition(waiters_.begin(), waiters_.end(),
                                   [](const Waiter* own) { return own->request != nullptr; });
  for (auto first = waiters_.begin(); first != last;) {
    const LaunchRequest& leader = *(*first)->request;
    const auto others = std::partition(first, last, [&](const Waiter* own) {
      return own->request->launch == leader.launch && own->request->gpu == leader.gpu;
    });
    try {
      std::vector<const LaunchRequest*> requests;
      std::for_each(first, others, [&](const Waiter* own) { requests.push_back(own->request); });
      leader.launch(requests);
    } catch (...) {
      std::for_each(first, others, [](Waiter* own) { own->error = std::current_exception(); });
    }
    first = others;
  }
  for (Waiter* waiter : waiters_) {
    waiter->served = true;
    waiter->any_launch = last != waiters_.begin();
  }
  active_ = static_cast<int>(std::exchange(waiters_, {}).size());
  served_.notify_all();
}

}  // namespace ninefold::kernels
