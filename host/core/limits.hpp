#pragma once

#include <cstddef>
#include <limits>
#include <string>
#include <string_view>

#include "ninefold/error.hpp"

namespace ninefold::limits {

inline constexpr std::size_t file_bytes = std::size_t{256} << 20;
inline constexpr std::size_t nesting = 64;
inline constexpr std::size_t tasks = 1'000'000;
inline constexpr std::size_t edges = 10'000'000;
inline constexpr std::size_t processors = 256;
inline constexpr int replicas = 8;
/// Of all tasks in one hyperperiod of a table.
inline constexpr std::size_t jobs = 100'000;
/// That `--tolerate` has to try.
inline constexpr std::size_t fault_sets = 65'536;
/// Of one job of a periodic task.
inline constexpr int recoveries = 32;
/// Of anything else that is counted.
inline constexpr int count = std::numeric_limits<int>::max();
/// The values that YAML aliases may add to a file.
inline constexpr std::size_t alias_values = 4'000'000;

inline std::string exceeded(std::size_t limit, std::string_view what) {
  return "over the limit of " + std::to_string(limit) + " " + std::string(what);
}

inline void enforce(std::size_t found, std::size_t limit, std::string_view what) {
  if (found > limit) throw InputError(exceeded(limit, what));
}

inline void enforce_replicas(int max_replicas) {
  if (max_replicas > replicas) throw InputError("max_replicas: " + exceeded(replicas, "replicas"));
  if (max_replicas < 1) throw InputError("max_replicas: it must be 1 or more");
}

}  // namespace ninefold::limits
