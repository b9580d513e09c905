#include "ninefold/devices.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/run.hpp"
#include "host/devices/self_test.hpp"
#include "host/devices/timings.hpp"
#include "kernels/kernel.hpp"

namespace ninefold {
namespace {

DeviceInfo probe(Backend backend, const kernels::BackendStatus& status, const std::vector<double>& expected,
                 const Run& run) {
  DeviceInfo device{backend, status.available, false, status.detail};
  if (!device.available) return device;
  try {
    const Executor executor = backend == Backend::cuda ? Executor::cuda() : Executor::cpu();
    const std::vector<double> found = self_test(executor);
    if (const std::optional<std::string> warning = executor.warning()) throw EnvironmentError(*warning);
    device.verified = std::equal(found.begin(), found.end(), expected.begin(), expected.end(),
                                 [](double a, double b) { return std::abs(a - b) <= 1e-12 * std::abs(b); });
    if (!device.verified) device.detail += "; its answers differ from the reference";
    if (!device.verified || backend != Backend::cuda) return device;
    std::vector<DeviceTiming> timings = time_both_sides(Executor::cpu(), executor, run.context().should_stop);
    // After a failure, both sides were the CPU.
    if (const std::optional<std::string> warning = executor.warning()) throw EnvironmentError(*warning);
    device.timings = std::move(timings);
  } catch (const std::exception& error) {
    device.verified = false;
    device.detail += std::string("; ") + error.what();
  }
  return device;
}

}  // namespace

std::vector<DeviceInfo> devices() { return devices({}); }

std::vector<DeviceInfo> devices(const RunControl& control) {
  const Run run(Executor::reference(), control);
  const std::vector<double> expected = self_test(Executor::reference());
  return {{Backend::reference, true, true, "plain serial loops"},
          probe(Backend::cpu, kernels::cpu::status(), expected, run),
          probe(Backend::cuda, kernels::cuda::status(), expected, run)};
}

std::string version() { return NINEFOLD_VERSION; }

}  // namespace ninefold
