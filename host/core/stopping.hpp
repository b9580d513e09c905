#pragma once

#include "kernels/work_meter.hpp"

// How long loops on the host end after a stop. `Run` decides when.
namespace ninefold {

using kernels::Abandoned;
using kernels::WorkMeter;

/// Calls `work`, and gives false if it was abandoned.
template <class Work>
bool finishes(const Work& work) {
  try {
    work();
    return true;
  } catch (const Abandoned&) {
    return false;
  }
}

}  // namespace ninefold
