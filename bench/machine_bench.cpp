#include <cstring>
#include <vector>

#include "bench/harness.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::bench {
namespace {

/// The limit that kernels are held against: how fast two threads scan data that lies in their caches.
void read_limit(State& state) {
  constexpr std::size_t bytes = 256 << 10;
  constexpr int passes = 200;
  std::vector<std::vector<char>> data(2, std::vector<char>(bytes, 1));
  for ([[maybe_unused]] auto iteration : state) {
    kernels::parallel_for({Backend::cpu, 2}, data.size(), [&](std::size_t i) {
      for (int pass = 0; pass < passes; ++pass)
        benchmark::DoNotOptimize(std::memchr(data[i].data(), 0, bytes));
    });
  }
  state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(data.size() * passes * bytes));
}

const Suite machine_suite([] { add("machine/read", read_limit); });

}  // namespace
}  // namespace ninefold::bench
