#include "host/core/run.hpp"

#include <utility>

#include "host/core/number.hpp"

namespace ninefold {

Run::Run(const Executor& executor, RunControl control)
    : control_(std::move(control)), context_{executor.backend(), executor.threads(), [this] {
                                               return poll();
                                             }} {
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

void Run::report(double share_done) const {
  if (control_.progress) control_.progress(share_done);
}

}  // namespace ninefold
