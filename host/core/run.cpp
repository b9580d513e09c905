#include "host/core/run.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "host/core/number.hpp"
#include "kernels/launch_group.hpp"

namespace ninefold {

Run::Run(const Executor& executor, RunControl control)
    : executor_(executor), control_(std::move(control)), context_{executor.backend_, executor.threads()} {
  context_.gpus = executor_.gpus_.get();
  context_.only_wide = executor_.only_wide_;
  context_.group = executor_.group_;
  context_.jobs_together = executor_.jobs_together_;
  context_.should_stop = [this] { return poll(); };
  context_.spend = [this](std::size_t steps) { spend(steps); };
  if (control_.progress) context_.on_work = [this](double work) { advance(work); };
  if (control_.time_limit_seconds)
    require_option("time limit", *control_.time_limit_seconds, Range::non_negative);
}

Executor Run::executor_in(kernels::LaunchGroup& group) const {
  Executor member = executor_among(group.members(), 1);
  member.group_ = &group;
  return member;
}

Executor Run::executor_among(int members, int threads) const {
  Executor member = executor_.with_threads(threads);
  member.jobs_together_ = members;
  return member;
}

double Run::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

bool Run::stop_is_due() const {
  if (due_since_ != kernels::infinity) return true;
  if (control_.time_limit_seconds && elapsed() >= *control_.time_limit_seconds) {
    due_since_ = *control_.time_limit_seconds;
  } else if (control_.interrupt != nullptr && *control_.interrupt) {
    due_since_ = elapsed();
  }
  return due_since_ != kernels::infinity;
}

bool Run::poll() const {
  if (control_.progress && elapsed() > next_report_) {
    const std::unique_lock lock(stage_mutex_, std::try_to_lock);
    if (lock) report();
  }
  if (!stop_is_due()) return false;
  if (!stopped_) stopped_ = true;
  return true;
}

void Run::abandon() const {
  stopped_ = true;
  throw Abandoned();
}

void Run::spend(std::size_t steps) const {
  if (!stop_is_due()) return;
  const std::size_t used = grace_steps_ += steps;
  if (used > most_grace_steps || (used > least_grace_steps && elapsed() > due_since_ + grace_seconds))
    abandon();
}

kernels::Context Run::dispensable(std::size_t steps) const {
  kernels::Context context = context_;
  context.spend = [this, steps, used = std::make_shared<std::atomic<std::size_t>>(0)](std::size_t more) {
    if (stop_is_due() && (*used += more) > steps) abandon();
    spend(more);
  };
  return context;
}

RunControl Run::remaining() const {
  RunControl control{.interrupt = control_.interrupt};
  if (control_.time_limit_seconds)
    control.time_limit_seconds = std::max(*control_.time_limit_seconds - elapsed(), 0.0);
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
  report();
}

void Run::report() const {
  next_report_ = elapsed() + seconds_between_reports;
  control_.progress(
      std::min(1.0, stage_.share_before + (stage_.work > 0 ? stage_.share * stage_.done / stage_.work : 0)));
}

}  // namespace ninefold
