#pragma once

#include <string>
#include <vector>

#include "ninefold/executor.hpp"
#include "ninefold/result.hpp"

namespace ninefold {

struct DeviceInfo {
  Backend backend = Backend::reference;
  bool available = false;
  /// It ran a small batch of each analysis, and gave the answers of `reference`.
  bool verified = false;
  /// What it runs on, or why it cannot run.
  std::string detail{};
};

/// All back ends, available or not.
std::vector<DeviceInfo> devices();

/// The library's version, such as `0.1.0`.
std::string version();

std::string render(const std::vector<DeviceInfo>& result, OutputFormat format);

}  // namespace ninefold
