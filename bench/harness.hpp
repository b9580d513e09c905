#pragma once

#include <benchmark/benchmark.h>

#include <filesystem>
#include <functional>
#include <string>

#include "kernels/kernel.hpp"
#include "ninefold/ninefold.hpp"

namespace ninefold::bench {

using benchmark::State;

/// Registers a benchmark, timed by the wall clock.
benchmark::internal::Benchmark* add(const std::string& name, const std::function<void(State&)>& body);

/// Registers "kernel/NAME/SIZE/VARIANT" for `reference`, `cpu` without vectors, `cpu` on one thread
/// and on two, and `cuda` if there is a device.
void add_kernel(const std::string& name, const std::function<void(State&, const kernels::Context&)>& body);

/// Marks the benchmark, and the whole run, as failed unless its answer is right.
void expect(State& state, bool right, const char* what);

/// Of a vector, or of a kernel's problem.
template <class Data>
std::size_t bytes_in(const Data& data) {
  if constexpr (requires { data.data(); }) {
    return data.size() * sizeof(data[0]);
  } else {
    std::size_t bytes = 0;
    static_cast<void>(data.view([&](const auto& array) {
      bytes += bytes_in(array);
      return array.data();
    }));
    return bytes;
  }
}

/// Records that each iteration has to get through this input at least `passes` times.
template <class... Data>
void reads(State& state, std::size_t passes, const Data&... data) {
  state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(passes * (bytes_in(data) + ...)));
}

std::filesystem::path instance(const std::string& name);

double seconds_for(const std::function<void()>& action);

/// A file in a folder of its own, which goes with this object.
class TemporaryFile {
 public:
  explicit TemporaryFile(std::string_view content);
  ~TemporaryFile();
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;

  [[nodiscard]] std::string path() const { return folder_ + "/file"; }

 private:
  std::string folder_;
};

/// Runs the built command with its output discarded, and records its peak memory. Gives its exit code.
int run_command(State& state, const std::vector<std::string>& arguments);

/// Runs its argument before `main`, so that each file registers its own benchmarks.
struct Suite {
  explicit Suite(void (*register_all)());
};

}  // namespace ninefold::bench
