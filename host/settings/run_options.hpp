#pragma once

#include "host/settings/arguments.hpp"
#include "ninefold/executor.hpp"

// The flags that say where an analysis runs, and for how long.
namespace ninefold::settings {

Parameters run_parameters();

struct RunOptions {
  /// Absent for `auto`.
  std::optional<Backend> backend{};
  int threads = 0;
  std::optional<double> time_limit_seconds{};

  /// Throws EnvironmentError if there is no such back end.
  [[nodiscard]] Executor executor() const;
};

/// Throws InputError, also for a bad `--seed`.
RunOptions run_options(const Arguments& arguments);

}  // namespace ninefold::settings
