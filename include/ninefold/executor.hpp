#pragma once

#include <string_view>

namespace ninefold {

enum class Backend { reference, cpu, cuda };

std::string_view to_string(Backend backend);

/// Says where the heavy work runs. Every back end makes the same choices, at any thread count.
/// `threads` caps the CPU threads; 0 means all.
class Executor {
 public:
  /// A GPU if there is one, and else the CPU.
  static Executor best(int threads = 0);
  /// Plain serial loops written from the definitions: slow, and a second opinion.
  static Executor reference();
  static Executor cpu(int threads = 0);
  /// Throws EnvironmentError, with the reason, if no device can be used.
  static Executor cuda(int threads = 0);

  [[nodiscard]] Backend backend() const { return backend_; }
  [[nodiscard]] int threads() const { return threads_; }

 private:
  Executor(Backend backend, int threads);

  Backend backend_;
  int threads_;
};

}  // namespace ninefold
