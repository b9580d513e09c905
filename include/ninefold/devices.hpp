#pragma once

#include <string>
#include <vector>

#include "ninefold/control.hpp"
#include "ninefold/executor.hpp"
#include "ninefold/result.hpp"

namespace ninefold {

/// One job of one size, timed on all cores and on a GPU. Both times include the host's share.
struct DeviceTiming {
  std::string job{};
  /// In goals or samples.
  double size = 0;
  double cpu_seconds = 0;
  double gpu_seconds = 0;
};

struct DeviceInfo {
  Backend backend = Backend::reference;
  bool available = false;
  /// It ran a small batch of each analysis, and gave the answers of `reference`.
  bool verified = false;
  /// What it runs on, or why it cannot run.
  std::string detail{};
  /// Of `cuda`, if it is verified: job by job, in rising sizes. JSON and CSV leave them out.
  std::vector<DeviceTiming> timings{};
};

/// All back ends, available or not.
std::vector<DeviceInfo> devices();
/// After a stop, it starts no further timing.
std::vector<DeviceInfo> devices(const RunControl& control);

/// The library's version, such as `0.1.0`.
std::string version();

std::string render(const std::vector<DeviceInfo>& result, OutputFormat format);

}  // namespace ninefold
