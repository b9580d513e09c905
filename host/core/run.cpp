#include "host/core/run.hpp"

#include <algorithm>
#include <utility>

#include "host/core/number.hpp"

namespace ninefold {

Run::Run(const Executor& executor, RunControl control)
    : control_(std::move(control)), context_{executor.backend(), executor.threads(), [this] {
                                               return poll();
                                             }} {
  if (control_.progress) context_.on_work = [this](double work) { advance(work); };
  if (control_.time_limit_seconds)
    require_option("time limit", *control_.time_limit_seconds, Range::non_negative);
}

bool Run::poll() {
  if (stopped_) return true;
  const bool interrupted = control_.interrupt != nullptr && *control_.interrupt;
  const bool late = control_.time_limit_seconds &&
                    std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count() >=
                        *control_.time_limit_seconds;
  if (interrupted || late) stopped_ = true;
  return interrupted || late;
}

RunControl Run::remaining() const {
  RunControl control{.interrupt = control_.interrupt};
  const double spent = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  if (control_.time_limit_seconds)
    control.time_limit_seconds = std::max(*control_.time_limit_seconds - spent, 0.0);
  return control;
}

void Run::begin_stage(double share, double work) const {
  const std::lock_guard lock(stage_mutex_);
  stage_ = {stage_.share_before + stage_.share, share, work};
}

void Run::advance(double work) {
  const std::lock_guard lock(stage_mutex_);
  if (stage_.work <= 0) return;
  stage_.done = std::min(stage_.done + work, stage_.work);
  control_.progress(std::min(1.0, stage_.share_before + stage_.share * stage_.done / stage_.work));
}

}  // namespace ninefold
