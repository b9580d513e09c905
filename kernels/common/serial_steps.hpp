#pragma once

#include <cstdint>

#include "kernels/kernel.hpp"

// A `Steps` type runs the trials of a chain, and lets a back end run several at once:
//   trials(first, last, trial)   has the effect of trial(i, true) for each i in order. trial(i, false)
//                                tells whether that one would change the plan, and changes nothing.
//   proceed(work)                reports work done; false means stop
namespace ninefold::kernels {

/// The steps of one thread on the host.
class SerialSteps {
 public:
  /// A trial may cost a `pass` of that many steps, so a large model looks for a stop more often.
  SerialSteps(const Context& context, std::int64_t pass)
      : context_(context), meter_(context.meter()), between_looks_(static_cast<int>(1'000'000 / pass) + 1) {}

  template <class Trial>
  void trials(std::int64_t first, std::int64_t last, const Trial& trial) {
    for (; first < last && !stopped_; ++first) {
      trial(first, true);
      if (--until_look_ > 0) continue;
      until_look_ = between_looks_;
      stopped_ = context_.should_stop();
    }
    // The rest of a sweep goes by without trials.
    if (stopped_) meter_.add(200);
  }

  [[nodiscard]] bool proceed(double work) const {
    context_.on_work(work);
    return !context_.should_stop();
  }

 private:
  const Context& context_;
  WorkMeter meter_;
  int between_looks_;
  int until_look_ = 1;
  bool stopped_ = false;
};

}  // namespace ninefold::kernels
