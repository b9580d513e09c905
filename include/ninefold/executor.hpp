#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace ninefold {

namespace kernels {
class GpuPool;
class LaunchGroup;
}  // namespace kernels

enum class Backend { reference, cpu, cuda };

std::string_view to_string(Backend backend);

/// Says where the heavy work runs. Every back end makes the same choices, at any thread count.
/// `threads` caps the CPU threads; 0 means all.
class Executor {
 public:
  /// The GPUs, if there are any, for batches that are wide enough for them, and the CPU for all else.
  static Executor best(int threads = 0);
  /// Plain serial loops written from the definitions: slow, and a second opinion.
  static Executor reference();
  static Executor cpu(int threads = 0);
  /// The GPUs for all batches. Throws EnvironmentError, with the reason, if there is none.
  static Executor cuda(int threads = 0);

  /// For `best`, this looks for a GPU.
  [[nodiscard]] Backend backend() const;
  [[nodiscard]] int threads() const { return threads_; }
  /// The same, with another cap. Copies share their GPUs.
  [[nodiscard]] Executor with_threads(int threads) const;
  /// If a GPU has been busy or has failed, why. Its work was then done elsewhere, with the same results.
  [[nodiscard]] std::optional<std::string> warning() const;

 private:
  friend class Run;

  Executor(Backend backend, int threads);

  Backend backend_;
  int threads_;
  bool only_wide_ = false;
  std::shared_ptr<kernels::GpuPool> gpus_;
  kernels::LaunchGroup* group_ = nullptr;
  int jobs_together_ = 1;
};

}  // namespace ninefold
